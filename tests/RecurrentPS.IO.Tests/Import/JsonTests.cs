using System.Text;
using RecurrentPS.IO.Import;

namespace RecurrentPS.IO.Tests.Import;

public sealed class JsonTests : ImportFixture
{
    private const string First = """{"id": "é", "time": 1.5, "status": 1}""";
    private const string Second = """{"id": "é", "time": 4, "status": 0}""";
    private const string Both = "é 0-1.5 1; é 1.5-4 0";

    [Theory]
    [InlineData($"\uFEFF{First}\r\n{Second}\r\n")]
    [InlineData($"\n\n{First}\r\r  \r{Second}")]
    [InlineData($"{First}{Second}")]
    [InlineData($"// exported\n# by hand\n{First}\n// {First}\n{Second} // last")]
    [InlineData($"\u001E{First}\n\u001E{Second}\n")]
    [InlineData($"\uFEFF[{First}]\n\uFEFF[{Second}]\n")]
    [InlineData($"[\n  {First},\n  {{}},\n  {Second},\n]\n")]
    [InlineData($$"""[{{First}}, {"id": "", "time": null}, {"Status": "0", "TIME": "4", "ID": "\u00e9"}]""")]
    [InlineData($$"""{{First}} {"id": "e\u0301", /* last */ "time": 0.4e1, "status": false,}""")]
    public void Files_are_read_as_people_save_them(string text)
    {
        Study study = Read(text);
        Assert.Equal(Both, Rows(study));
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("iso-8859-1")]
    public void Other_encodings_are_found(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] file = [.. encoding.GetPreamble(), .. encoding.GetBytes($"[{First},\r\n{Second}]")];
        Assert.Equal(Both, Rows(Read(file)));
        Assert.Equal(Both, Rows(Read(Gzip(file))));
    }

    [Fact]
    public void Nested_fields_are_columns_and_absent_ones_are_missing() => Assert.Equal(
        "a 0-1 0 ? ?; b 0-2 0 7 ?; c 0-3 0 ? x",
        Rows(Read("""
            {"host": {"name": "a", "rack": null}, "time": 1, "status": 0}
            {"host": {"rack": {"no": 7}, "name": "b"}, "time": 2, "status": 0}
            {"host.name": "c", "time": 3, "status": 0, "late": "x"}
            """, new() { Id = "host.name" })));

    [Fact]
    public void A_code_fence_and_Pythons_infinity_stop_nothing() => Assert.Equal(
        "a 0-1 0 Inf -Inf",
        Rows(Read("""
            ```json
            [{"id": "a", "time": 1, "status": 0, "x": Infinity, "y": -Infinity}]
            ```
            """)));

    [Fact]
    public void Escapes_long_ids_and_Pythons_missing_numbers_are_read() => Assert.Equal(
        ["123456789012345678901234 0-2 0 ?", "9007199254740993 0-1 0 \"NaN\" \\n/\t😀"],
        Rows(Read("""
            {"id": 9007199254740993, "time": 1, "status": 0, "x": "\"NaN\" \\n\/\t\ud83d\ude00"}
            {"id": 123456789012345678901234, "x": NaN, "time": 2, "status": 0}
            """)).Split("; ").Order(StringComparer.Ordinal));

    [Fact]
    public void Dates_of_Windows_PowerShell_are_instants() => Assert.Equal(
        "a 0-0.5 0",
        Rows(Read(
            """{"id": "a", "time": "\/Date(1767268800000)\/", "status": 0}""",
            new() { Origin = "2026-01-01T00:00:00Z" })));

    [Fact]
    public void Records_are_whole_wherever_the_buffer_ends()
    {
        // Over these widths the buffer's end falls on every byte of a record.
        string Record(int id) => $$"""{"id":{{id}},"x":NaN,"w":-Infinity,"y":{"z":[1,{}]},"time":2.5,"status":0}""";
        string records = string.Join('\n', Enumerable.Range(1000, 1200).Select(Record));
        Assert.All(Enumerable.Range(0, 80), width =>
            Assert.Equal(3000, Read(new string(' ', width) + records).TimeAtRisk()));
        Assert.Equal(1, Read($$"""{"id":1,"x":"{{new string('x', 300_000)}}","time":1,"status":0}""").Subjects);
    }

    [Fact]
    public void A_field_may_first_come_late()
    {
        IEnumerable<string> early = Enumerable.Range(0, 300).Select(id => $$"""{"Host":{{id}},"Installed":0}""");
        string roster = string.Join('\n', early) + """{"Host":"z","Installed":0,"Removed":2.5}""";
        Study study = ReadPair("""{"Host":"z","At":1}""", roster, Servers with { AsOf = 10 });
        Assert.Equal(3002.5, study.TimeAtRisk());
    }

    [Theory]
    [InlineData("[]", nameof(ErrorId.EmptyFile), "no records")]
    [InlineData("{}", nameof(ErrorId.EmptyFile), "no records")]
    [InlineData("[1, 2]", nameof(ErrorId.NoRecords), "record 1: '1, 2]' is not a record")]
    [InlineData("""[["id"], ["a"]]""", nameof(ErrorId.NoRecords), "array of objects")]
    [InlineData($$"""{"status": "ok", "value": [{{First}}]}""", nameof(ErrorId.NoRecords), "its list 'value'")]
    [InlineData($"[{First}, {Second}", nameof(ErrorId.FileUnreadable), "after record 2")]
    [InlineData($"{First}\n\nrestarted\n{Second}", nameof(ErrorId.FileUnreadable), "line 3: 'restarted'")]
    [InlineData($"{First}\r{{\"id\": \"a\r{Second}", nameof(ErrorId.FileUnreadable), "line 2: this is not valid")]
    [InlineData($"[{First},\n{{\n\"id\": a}}]", nameof(ErrorId.FileUnreadable), "record 2 (at line 3)")]
    [InlineData("{'id': 1}", nameof(ErrorId.FileUnreadable), "not valid JSON")]
    [InlineData("""{"id": 1, "time": 1, "status": 0, "Time": 2}""", nameof(ErrorId.DuplicateHeader), "'time'")]
    public void Bad_input_is_named(string text, string id, string part) =>
        Refused(Enum.Parse<ErrorId>(id), () => Read(text), part);

    [Theory]
    [InlineData("1", "[1]", "line 2, column 'time': it holds a list")]
    [InlineData("1", "{\"day\": 1}", "line 2, column 'time': it holds a map")]
    [InlineData("{\"day\": 1}", "1", "line 1, column 'time': it holds a map")]
    public void A_list_or_a_map_is_no_time(string first, string second, string part)
    {
        static string Record(string id, string time) => $$"""{"id": "{{id}}", "time": {{time}}, "status": 0}""";
        Refused(ErrorId.BadCell, () => Read($"{Record("a", first)}\n{Record("b", second)}"), part);
    }

    [Fact]
    public void Maps_long_before_the_first_value_are_not_missing_values()
    {
        static string Listed(int id, string end) => $$"""{"Host":{{id}},"Installed":0,"Removed":{{end}}}""";
        string roster = string.Join('\n', Enumerable.Range(0, 301).Select(id => Listed(id, id < 300 ? "{}" : "5")));
        Study Import() => ReadPair("""{"Host":0,"At":1}""", roster, Servers with { AsOf = 10 });
        Refused(ErrorId.BadCell, Import, "line 1, it holds a map");
    }

    [Fact]
    public void A_list_stops_only_what_uses_it()
    {
        const string Text = """{"id": "a", "time": 1, "status": 1, "tags": ["x"]}""";
        Study study = Read(Text);
        var tags = new CovariateOptions { Fixed = ["tags"] };
        Refused(ErrorId.BadCell, () => new ModelFrame(study, tags, new Work(1)), "line 1, column 'tags'", "a list");
        Refused(ErrorId.BadCell, () => Read(Text, new() { Id = "tags" }), "line 1, column 'tags'", "a list");
    }

    [Theory]
    [InlineData("{\"a\":", "}")]
    [InlineData("[", "]")]
    public void Nesting_past_32_is_refused(string opening, string closing)
    {
        string Times(string text, int depth) => string.Concat(Enumerable.Repeat(text, depth - 1));
        string Nested(int depth) => $"{Second[..^1]}, \"x\": {Times(opening, depth)}1{Times(closing, depth)}}}";
        Assert.Equal(1, Read(Nested(32)).Subjects);
        Refused(ErrorId.LimitExceeded, () => Read(Nested(33)), "line 1", "32 levels");
    }

    [Fact]
    public void A_record_that_never_ends_is_not_held() => Refused(
        ErrorId.LimitExceeded,
        () => Read($"{First}\n{{\"id\": \"{new string('x', 200_000)}", new() { Limits = new(CellLength: 100) }),
        "line 2",
        "1,600 bytes");

    [Fact]
    public void Cells_that_the_records_lack_count_towards_the_limit()
    {
        string text = string.Concat(Enumerable.Range(0, 300).Select(field => $"{{\"x{field}\":1}}\n"));
        var limits = new ImportLimits(UnpackedBytes: 10_000);
        Refused(ErrorId.LimitExceeded, () => Read(text, new() { Limits = limits }), "10,000 bytes");
    }
}
