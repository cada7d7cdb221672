namespace RecurrentPS.Core.Tests;

public class RobustVarianceTests
{
    [Theory]
    [InlineData("Wang2001")]
    [InlineData("Efron")]
    [InlineData("Pseudo")]
    public void It_is_the_default_of_a_model_that_offers_no_information(string model)
    {
        Estimator estimator = Models.Bind(model, Studies.Draw(1, 60));
        Fit robust = estimator.Fit(new VarianceOptions(VarianceMethod.Robust));
        Assert.Equal(estimator.Fit().Everything([3, 6]), robust.Everything([3, 6]));
    }
}
