using RecurrentPS.IO.Import;

namespace RecurrentPS.IO.Tests.Import;

/// <summary>On files that Apache Arrow wrote: see make.py beside them.</summary>
public sealed class ParquetTests : ImportFixture
{
    [Theory]
    [InlineData("flag", "True")]
    [InlineData("small", "-3")]
    [InlineData("u32", "4000000000")]
    [InlineData("u64", "18446744073709551615")]
    [InlineData("single", "0.1")]
    [InlineData("half", "0.5")]
    [InlineData("price", "-12.34")]
    [InlineData("serial", "10000000000000000000000001")]
    [InlineData("day", "2026-01-01")]
    [InlineData("clock", "2026-01-01T12:00:00.25")]
    [InlineData("instant", "2026-01-01T12:00:00.25+00:00")]
    [InlineData("hour", "0.25")]
    [InlineData("guid", "00000000-0000-0000-0000-0000000000ff")]
    [InlineData("bytes", "00FF")]
    [InlineData("unmarked", "text")]
    [InlineData("host.rack.no", "7")]
    public void Each_type_keeps_its_meaning(string name, string text) =>
        Assert.All(["types", "types-v2"], file => Assert.Equal([text, null], Texts(file, name)));

    [Theory]
    [InlineData("tags", "a list")]
    [InlineData("labels", "a map")]
    [InlineData("never", "outside the years")]
    public void What_is_no_value_is_refused_where_it_is_used(string name, string part) => Refused(
        ErrorId.BadCell, () => Read(Arrow("types"), new() { Id = name }), $"row 1, column '{name}'", part);

    [Fact]
    public void Flags_in_runs_are_read_across_pages()
    {
        static string Flag(int row) => row % 7 == 3 ? null : $"{row % 3 == 0 || row is > 1000 and < 1500}";
        Assert.Equal(Enumerable.Range(0, 3000).Select(Flag), Texts("flags-v2", "flag"));
    }

    [Theory]
    [InlineData("pages-v1")]
    [InlineData("pages-v2")]
    public void Dictionaries_and_plain_values_are_read_across_pages_and_groups(string file)
    {
        static string Site(int row) => row % 7 == 3 || row is >= 300 and < 500 ? "?" : $"é{row / 20 % 5}";
        static string Dose(int row) => row % 5 == 0 ? "?" : Words.Number(row / 4.0);
        var rows = Enumerable.Range(0, 1200).Select(row => $"s{row} 0-{1 + row % 50} 0 {Site(row)} {Dose(row)}");
        Assert.Equal(string.Join("; ", rows), Rows(Read(Arrow(file))));
    }

    [Fact]
    public void What_is_unpacked_counts_towards_the_limit()
    {
        object[] Row(int subject) => [$"{subject}", 1.0, 0.0, subject + new string('x', 10_000)];
        object[][] table = [["id", "time", "status", "note"], .. Enumerable.Range(0, 20).Select(Row)];
        byte[] file = FormatFiles.Write("parquet", table);
        var limits = new ImportLimits(UnpackedBytes: 150_000);
        Assert.InRange(file.Length, 0, limits.UnpackedBytes);
        Refused(ErrorId.LimitExceeded, () => Read(file, new() { Limits = limits }), "150,000 bytes");

        // A column that is not needed is not unpacked.
        string roster = Save("roster", FormatFiles.Write("csv", [.. table.Select(row => row[..1])]));
        var options = new ImportOptions { Id = "id", Time = "time", Origin = 0, End = 2, Limits = limits };
        Assert.Equal(20, ReadFiles([Save("log", file)], options, roster).Events);
    }

    [Fact]
    public void An_encrypted_file_is_named() =>
        Refused(ErrorId.UnsupportedFormat, () => Read("PARE\0\u0001PARE"), "encrypted");

    private static byte[] Arrow(string name) => Saved($"../../../parquet/{name}.parquet");

    private IEnumerable<string> Texts(string file, string name)
    {
        Study study = Read(Arrow(file));
        Column column = study.Cohort.Require(name).BySubject;
        return column.Codes.Take(study.Subjects).Select(code => code < 0 ? null : column.Values.Text(code));
    }
}
