using System.Xml;
using RecurrentPS.Core;

namespace RecurrentPS.IO.Import.Sources.Workbooks;

/// <summary>
/// An .xlsx file (ECMA-376), streamed. The Excel library would not do here: it gives a formula with no stored value,
/// and newer errors such as #SPILL!, as empty cells, and it reads some dates in the session's culture and zone.
/// </summary>
internal sealed class XmlWorkbook : IWorkbook
{
    private readonly XmlPackage package;
    private readonly Work work;
    private readonly List<SheetTab> sheets = [];
    private readonly List<string> sheetParts = [];
    private readonly XmlCells cells;

    public XmlWorkbook(XmlPackage package, string path, Work work)
    {
        this.package = package;
        this.work = work;
        List<XmlPackage.Link> links = package.Links(path);
        foreach (XmlReader xml in package.Elements(path))
        {
            if (xml.LocalName == "workbookPr")
            {
                Uses1904 |= xml["date1904"]?.Trim().ToLowerInvariant() is "1" or "true" or "on";
            }
            else if (xml.LocalName == "sheet")
            {
                sheets.Add(new SheetTab(XmlConvert.DecodeName(xml["name"] ?? ""), xml["state"] is null or "visible"));
                string? id = LinkId(xml);
                sheetParts.Add(links.Find(link => link.Id == id)?.Path ?? "");
            }
        }

        string PartOf(string kind) => links.Find(link => link.Kind == kind)?.Path ?? $"xl/{kind}.xml";
        cells = new XmlCells(ReadStrings(PartOf("sharedStrings")), ReadStyles(PartOf("styles")), Uses1904);
    }

    public IReadOnlyList<SheetTab> Sheets => sheets;

    public bool Uses1904 { get; }

    // The merged cells are listed after the rows, and the size that a sheet claims is often wrong.
    public SheetExtent Measure(int sheet)
    {
        List<MergedCell> merged = [];
        int row = -1;
        int column = -1;
        int columns = 0;
        foreach (XmlReader xml in package.Elements(sheetParts[sheet]))
        {
            switch (xml.LocalName)
            {
                case "row" when IsRow(xml):
                    row = RowAfter(row, xml);
                    column = -1;
                    break;
                case "c":
                    column = ColumnAfter(column, xml);
                    columns = xml.IsEmptyElement ? columns : Math.Max(columns, column + 1);
                    break;
                case "mergeCell" when xml["ref"]?.Split(':') is [string first, string last]:
                    (int top, int left) = SheetCells.Locate(first);
                    merged.Add(new MergedCell(top, left, SheetCells.Locate(last).Row));
                    break;
            }
        }

        return new SheetExtent(row + 1, columns, merged);
    }

    public IEnumerable<SheetRow> Rows(int sheet)
    {
        List<object?> values = [];
        int row = -1;
        int column = -1;
        foreach (XmlReader xml in package.Elements(sheetParts[sheet]))
        {
            if (IsRow(xml))
            {
                // Some programs write one row in several elements.
                int next = RowAfter(row, xml);
                if (next != row && values.Count > 0)
                {
                    yield return new SheetRow(row, [.. values]);
                    values.Clear();
                }

                row = next;
                column = -1;
            }
            else if (xml.LocalName == "c" && row >= 0)
            {
                column = ColumnAfter(column, xml);
                Put(values, column, cells.Read(xml, row, column));
            }
        }

        if (values.Count > 0)
        {
            yield return new SheetRow(row, [.. values]);
        }
    }

    public void Dispose() => package.Dispose();

    // The anchor of a button on the sheet has a "row" too, further in.
    private static bool IsRow(XmlReader xml) => xml is { LocalName: "row", Depth: 2 };

    private static int Whole(string? text) => int.Parse(text ?? "0", CultureInfo.InvariantCulture);

    private static int ColumnAfter(int column, XmlReader xml) =>
        xml["r"] is { } address ? SheetCells.Locate(address).Column : column + 1;

    private static void Put(List<object?> values, int column, object? value)
    {
        if (value is null)
        {
            return;
        }

        while (values.Count <= column)
        {
            values.Add(null);
        }

        values[column] = value;
    }

    private static string? LinkId(XmlReader xml)
    {
        while (xml.MoveToNextAttribute())
        {
            if (xml.LocalName == "id")
            {
                return xml.Value;
            }
        }

        return null;
    }

    private int RowAfter(int row, XmlReader xml)
    {
        work.ThrowIfStopped();
        return xml["r"] is { } number ? Whole(number) - 1 : row + 1;
    }

    private List<string> ReadStrings(string path)
    {
        List<string> strings = [];
        foreach (XmlReader xml in package.Elements(path).Where(xml => xml.LocalName == "si"))
        {
            work.ThrowIfStopped();
            strings.Add(XmlCells.ReadRuns(xml));
        }

        return strings;
    }

    private List<NumberStyle> ReadStyles(string path)
    {
        Dictionary<int, NumberStyle> own = [];
        List<NumberStyle> styles = [];
        string section = "";
        foreach (XmlReader xml in package.Elements(path))
        {
            section = xml.Depth == 1 ? xml.LocalName : section;
            if (section == "numFmts" && xml.LocalName == "numFmt")
            {
                own[Whole(xml["numFmtId"])] = SheetCells.StyleOf(xml["formatCode"] ?? "");
            }
            else if (section == "cellXfs" && xml.LocalName == "xf")
            {
                int id = Whole(xml["numFmtId"]);
                styles.Add(own.GetValueOrDefault(id, SheetCells.BuiltInStyle(id)));
            }
        }

        return styles;
    }
}
