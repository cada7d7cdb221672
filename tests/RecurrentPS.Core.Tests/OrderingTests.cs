namespace RecurrentPS.Core.Tests;

public class OrderingTests
{
    public static TheoryData<string, int> Keys => Check.Cases(5, "even", "tied", "equal", "skewed", "extreme", "tiny");

    [Theory]
    [MemberData(nameof(Keys))]
    public void KeySort_equals_a_comparison_sort(string kind, int seed)
    {
        var random = new Random(seed);
        int count = new[] { 0, 1, 30, 5000, 60_000 }[seed - 1];
        double[] keys = [.. Enumerable.Range(0, count).Select(_ => 2 * random.NextDouble() - 1).Select(u => kind switch
        {
            "tied" => Math.Round(5 * u),
            "equal" => 7,
            "skewed" => Math.Exp(600 * u),
            "extreme" => u * double.MaxValue,
            "tiny" => Math.Round(9 * u) * double.Epsilon,
            _ => u,
        })];
        var sorted = new double[keys.Length];
        int[] order = KeySort.Sort(keys, keys.Length, sorted, new Work(2));
        Assert.Equal(keys.Order(), sorted);
        Assert.Equal(sorted, Vectors.Gather(keys, order));
        Assert.Equal(Enumerable.Range(0, keys.Length), order.Order());
    }

    [Theory]
    [InlineData("1 2 10 100")]
    [InlineData("srv-02 srv-09 srv-10")]
    [InlineData("0 007 7 08 10")]
    [InlineData("9 A2 a a2 a2b a10 b1")]
    [InlineData("9007199254740992 9007199254740993 10000000000000000000000")]
    public void Ids_sort_naturally_from_any_order(string inOrder)
    {
        string[] ids = inOrder.Split(' ');
        for (int seed = 0; seed < 10; seed++)
        {
            int[] codes = [.. Enumerable.Range(0, ids.Length)];
            new Random(seed).Shuffle(codes);
            Assert.Equal(ids, Vectors.Gather(ids, IdOrder.Sort(Studies.Pool(ids), codes)));
        }
    }
}
