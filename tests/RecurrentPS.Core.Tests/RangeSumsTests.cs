namespace RecurrentPS.Core.Tests;

public class RangeSumsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16)]
    [InlineData(17)]
    [InlineData(300)]
    public void Totals_equal_adding_to_each_place(int places)
    {
        var random = new Random(places);
        var sums = new RangeSums(places, 2);
        double[][] expected = Vectors.Zeros(places, 2);
        for (int range = 0; range < 200; range++)
        {
            int first = random.Next(places), last = random.Next(first, places);
            double[] values = [1, random.Next(-9, 9)];
            sums.Add(first, last, values);
            Array.ForEach(expected[first..(last + 1)], total => Vectors.AddScaled(total, 1, values));
        }

        Assert.Equal(expected, sums.Totals());
    }

    [Fact]
    public void A_huge_range_leaves_no_trace_outside_itself()
    {
        var sums = new RangeSums(6, 1);
        sums.Add(1, 3, [1e300]);
        sums.Add(0, 4, [0.1]);
        Assert.Equal([0.1, 1e300, 1e300, 1e300, 0.1, 0], sums.Totals().Select(total => total[0]));
    }
}
