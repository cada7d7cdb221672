using System.Text;
using System.Xml;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Sources.Workbooks;

/// <summary>Reads the cells of an .xlsx sheet. Each Read leaves the reader at the end of its element.</summary>
/// <param name="strings">The texts that cells share, by number.</param>
/// <param name="styles">What each cell style makes of a number.</param>
/// <param name="from1904">The workbook's date system.</param>
internal sealed class XmlCells(List<string> strings, List<NumberStyle> styles, bool from1904)
{
    /// <summary>A text, which may be in several runs of different fonts. Its phonetic guide is no part of it.</summary>
    public static string ReadRuns(XmlReader xml)
    {
        var text = new StringBuilder();
        int depth = xml.Depth;
        bool inGuide = false;
        for (bool hasMore = !xml.IsEmptyElement; hasMore && NextElement(xml, depth);)
        {
            inGuide = xml.Depth == depth + 1 ? xml.LocalName == "rPh" : inGuide;
            if (xml.LocalName == "t" && !inGuide)
            {
                text.Append(ReadText(xml));
            }
        }

        // Control characters are written as _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }

    public object? Read(XmlReader xml, int row, int column)
    {
        if (xml.IsEmptyElement)
        {
            return null;
        }

        string? type = xml["t"];
        string? style = xml["s"];
        int depth = xml.Depth;
        string? stored = null;
        string? inline = null;
        bool hasFormula = false;
        while (NextElement(xml, depth))
        {
            hasFormula |= xml.LocalName == "f";
            if (xml.LocalName == "v")
            {
                stored = ReadText(xml);
            }
            else if (xml.LocalName == "is")
            {
                inline = ReadRuns(xml);
            }
        }

        return (type, stored) switch
        {
            _ when inline is not null => inline,
            ("str" or "inlineStr", not null) => XmlConvert.DecodeName(stored),
            (_, null or "") => hasFormula ? SheetCells.Uncomputed(row, column) : null,
            ("s", _) => strings[int.Parse(stored, CultureInfo.InvariantCulture)],
            ("b", _) => stored is "1" or "true",
            ("e", _) => SheetCells.Error(stored, row, column),
            ("d", _) => ReadIsoDate(stored, StyleOf(style)),
            _ => ReadNumber(stored, StyleOf(style)),
        };
    }

    // Moves to the next element inside the one at the depth, or to that one's end.
    private static bool NextElement(XmlReader xml, int depth)
    {
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    private static string ReadText(XmlReader xml) =>
        xml.IsEmptyElement || !xml.Read() || xml.NodeType == XmlNodeType.EndElement ? "" : xml.ReadContentAsString();

    private NumberStyle StyleOf(string? style) => int.TryParse(style, CultureInfo.InvariantCulture, out int place)
        ? styles.ElementAtOrDefault(place)
        : NumberStyle.Plain;

    private object ReadNumber(string text, NumberStyle style) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? SheetCells.ValueOf(number, style, from1904)
            : text;

    // A strict workbook has a date, a stamp, a clock or a duration here. None of them has a zone on the sheet.
    private object ReadIsoDate(string text, NumberStyle style)
    {
        if (DurationText.Read(text.AsSpan().TrimStart('T').TrimEnd('Z')) is { } length)
        {
            return SheetCells.ToMilliseconds(length);
        }

        CultureInfo invariant = CultureInfo.InvariantCulture;
        if (text is not [_, _, _, _, '-', ..]
            || !DateTimeOffset.TryParse(text, invariant, DateTimeStyles.AssumeUniversal, out DateTimeOffset stamp))
        {
            return text;
        }

        double serial = NumberDates.ToSerial(stamp.DateTime, from1904);
        bool isLength = style is NumberStyle.Clock or NumberStyle.Elapsed;
        object value = SheetCells.ValueOf(serial, isLength ? style : NumberStyle.Date, from1904);
        return value is double ? text : value;
    }
}
