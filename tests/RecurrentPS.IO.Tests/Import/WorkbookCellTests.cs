using RecurrentPS.IO.Import;
using static RecurrentPS.IO.Tests.Import.Workbooks;

namespace RecurrentPS.IO.Tests.Import;

public sealed class WorkbookCellTests : ImportFixture
{
    private static readonly object[] Names = ["id", "time", "status"];
    private static readonly ImportOptions FromNewYear = new() { Origin = "2026-01-01" };
    private static readonly ImportOptions Hours = new() { TimeUnit = TimeUnit.Hour };

    // 11 and 21 January 2026 in the 1904 system. The second has no date format.
    private static readonly object[][] MacRows = [Names, ["a", new Styled(44571), 1], ["a", 44581, 0]];

    [Theory]
    [InlineData("1")]
    [InlineData("true")]
    [InlineData("on")]
    public void Dates_may_count_from_1904(string flag) =>
        Assert.Equal("a 0-10 1; a 10-20 0", Rows(Read(Edited(MacRows, DateSystem(flag)), FromNewYear)));

    [Fact]
    public void An_old_workbook_may_count_from_1904() =>
        Assert.Equal("a 0-10 1; a 10-20 0", Rows(Read(Xls(MacRows, from1904: true), FromNewYear)));

    [Fact]
    public void Each_file_keeps_its_own_date_system()
    {
        string mac = Save("mac.xlsx", Edited([Names, ["a", 44571, 1]], DateSystem("1")));
        string windows = Save("windows.xlsx", Edited([Names, ["a", 46043, 0]], DateSystem("false")));
        Study study = ReadFiles([mac, windows], FromNewYear with { DateFormats = ["Excel"] });
        Assert.Equal("a 0-10 1; a 10-20 0", Rows(study));
        Assert.Empty(study.Warnings);
    }

    [Fact]
    public void A_filtered_roster_keeps_its_date_system()
    {
        object[][] roster = [["Host", "Installed", "Removed", "Site"], ["z", 0, 0, "x"], ["a", 44561, 44581, "y"]];
        ImportOptions options = Servers with { RosterWhere = [new("Site", ["y"])] };
        string log = Save("log.csv", Utf8("Host,At\na,2026-01-11"));
        Study study = ReadFiles([log], options, Save("roster.xlsx", Edited(roster, DateSystem("1"))));
        Assert.Equal("a 0-10 1 y; a 10-20 0 y", Rows(study));
    }

    [Theory]
    [InlineData("t='e'", "<v>#REF!</v>", "#REF!")]
    [InlineData("t='e'", "<f>A1</f><v>#SPILL!</v>", "#SPILL!")]
    [InlineData("", "<f>B2+60</f><v></v>", "formula")]
    [InlineData("t='str'", "<f t='shared' si='0'/>", "formula")]
    public void A_failed_end_is_not_still_in_service(string attributes, string content, string cause) => Refused(
        ErrorId.BadCell, () => ReadRoster(new Raw(attributes, content)), "row 2, column 'Removed'", "C2", cause);

    [Theory]
    [InlineData("t='e'", "<v>#N/A</v>")]
    [InlineData("t='str'", "<f>\"\"</f><v></v>")]
    public void A_formula_may_give_no_value(string attributes, string content) =>
        Assert.Equal("a 0-9 0", Rows(ReadRoster(new Raw(attributes, content))));

    [Fact]
    public void An_old_workbook_has_errors_too()
    {
        Refused(ErrorId.BadCell, () => Read(Xls([Names, [new XlsError(0x17), 1, 0]])), "A2", "#REF!");
        Refused(ErrorId.MissingValue, () => Read(Xls([Names, [new XlsError(0x2A), 1, 0]])));
    }

    [Fact]
    public void A_failed_status_is_one_fault()
    {
        var error = Assert.Throws<RecurrentException>(() => Read(Xls([Names, ["a", 1, new XlsError(0x17)]])));
        Assert.StartsWith("data.csv, sheet 'Data', row 2, column 'status': the cell C2", error.Message);
    }

    [Fact]
    public void An_error_saved_as_text_is_no_id() =>
        Refused(ErrorId.BadCell, () => Read("id,time,status\n#REF!,1,0"), "line 2, column 'id'", "#REF!");

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_error_in_another_column_waits_until_it_is_used(bool categorical)
    {
        var failed = new Raw("t='e'", "<v>#DIV/0!</v>");
        Study study = Read(Edited([[.. Names, "x"], ["a", 1, 0, failed], ["b", 2, 0, 3], [null, null, null, failed]]));
        Assert.Equal(2, study.Subjects);
        Column column = study.Cohort.Columns[0].BySubject;
        Refused(ErrorId.BadCell, () => Variable.Read(column, categorical, null, []), "column 'x'", "D2", "#DIV/0!");
    }

    [Fact]
    public void Cells_merged_over_empty_rows_are_one_row()
    {
        const string Merged = "<mergeCells><mergeCell ref='A2:A5'/><mergeCell ref='B2:B4'/><mergeCell ref='C2:C4'/>" +
            "</mergeCells></worksheet>";
        byte[] file = Edited([Names, ["a", 4, 1], [], [null, 7, " "], [null, 9, 0]], ("</worksheet>", Merged));
        Assert.Equal("a 0-4 1; a 4-9 0", Rows(Read(file)));
    }

    [Theory]
    [InlineData("2026-01-02", 24)]
    [InlineData("2026-01-01T14:29:59.99999979045245425", 14.5)]
    [InlineData("2026-01-01T14:30:00Z", 14.5)]
    public void A_strict_workbook_has_ISO_dates(string text, double hours)
    {
        Study study = Read(Strict(text), Hours with { Origin = "2026-01-01" });
        Assert.Equal(hours, study.LastTime);
        Assert.Empty(study.Warnings);
    }

    [Theory]
    [InlineData("PT50H30M0.000S", 50.5)]
    [InlineData("14:29:59.99999979", 14.5)]
    public void A_strict_workbook_has_ISO_durations(string text, double hours) =>
        Assert.Equal(hours, Read(Strict(text), Hours).LastTime);

    [Fact]
    public void The_built_in_Asian_formats_are_dates() => Assert.All(
        [.. Enumerable.Range(27, 10), .. Enumerable.Range(50, 9), 71, 81],
        (int format) => Assert.All(BothGenerations(46033.5, format), file =>
        {
            Study study = Read(file, FromNewYear);
            Assert.Equal(10.5, study.LastTime);
            Assert.Empty(study.Warnings);
        }));

    [Theory]
    [InlineData(46, 50.5)]
    [InlineData(20, 14.5)]
    [InlineData(21, 36)]
    [InlineData(45, 0.25)]
    [InlineData(32, 14.5)]
    public void A_clock_format_holds_a_duration(int format, double hours) =>
        Assert.All(BothGenerations(hours / 24, format), file => Assert.Equal(hours, Read(file, Hours).LastTime));

    [Theory]
    [InlineData("[h]:mm", 48)]
    [InlineData("d \"days\" hh:mm:ss.00", 48)]
    [InlineData("0.0 \"days\"", 2)]
    [InlineData("[Red]#,##0\\ \\h;General", 2)]
    [InlineData("General", 2)]
    public void A_custom_format_says_what_the_number_is(string code, double time)
    {
        string formats = $"<numFmts><numFmt numFmtId='164' formatCode='{code}'/></numFmts><cellXfs>";
        byte[] file = Edited([Names, ["a", new Styled(2), 0]], ("<cellXfs>", formats), ("'22'", "'164'"));
        Assert.Equal(time, Read(file, Hours).LastTime);
    }

    [Fact]
    public void Shared_text_is_read_without_its_phonetic_guide()
    {
        Dictionary<string, byte[]> parts = Parts(new Sheet("Data", [Names, [new Raw("t='s'", "<v>1</v>"), 1, 0]]));
        parts["xl/sharedStrings.xml"] = Utf8("<sst><si/><si><r><rPr><b/></rPr><t>東</t></r><r><t>京_x0041_</t></r>" +
            "<rPh sb='0' eb='2'><t>トウキョウ</t></rPh></si></sst>");
        Assert.Equal("東京A 0-1 0", Rows(Read(Zip(parts))));
    }

    private static (string, string) DateSystem(string flag) => ("<sheets>", $"<workbookPr date1904='{flag}'/><sheets>");

    private static byte[] Strict(string isoText) => Edited(
        [Names, ["a", new Raw("t='d' s='1'", $"<v>{isoText}</v>"), 0]],
        ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
        ("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"));

    private static byte[][] BothGenerations(double time, int format)
    {
        object[][] rows = [Names, ["a", new Styled(time), 0]];
        return [Edited(rows, ("'22'", $"'{format}'")), Xls(rows, format)];
    }

    private Study ReadRoster(object removed) => ReadFiles(
        [Save("log.csv", Utf8("Host,At\n"))],
        Servers with { AsOf = 9 },
        Save("roster.xlsx", Edited([["Host", "Installed", "Removed"], ["a", 0, removed]])));
}
