using RecurrentPS.Core;
using RecurrentPS.Core.Columns;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>Cells as codes of their distinct texts, so that each text is stored and read as a number only once.</summary>
internal sealed class TextColumn(string name) : CellColumn(name)
{
    // A column with more distinct numbers than this holds measurements, and not labels.
    private const int MaxLabels = 200;

    private readonly int[] letterCodes = new int[128];
    private int previous = -1;
    private (double[] Values, NumberForm[] Forms, NumberForm All)? numbers;

    public TextPool Texts { get; } = new();

    /// <summary>-1 for a missing cell.</summary>
    public Growable<int> Codes { get; } = new();

    public override int Count => Codes.Count;

    public override NumberForm Forms => Numbers.All;

    public override bool IsAllNumbers => !Numbers.Forms.Contains(NumberForm.NotANumber);

    private (double[] Values, NumberForm[] Forms, NumberForm All) Numbers => numbers ??= ReadNumbers();

    public string TextAt(int row) => Codes[row] < 0 ? "" : Texts[Codes[row]].ToString();

    public override void Reserve(int rows) => Codes.Reserve(rows);

    public void CutTo(int rows) => Codes.Count = Math.Min(Codes.Count, rows);

    public override void Add(ReadOnlySpan<char> cell)
    {
        // Most cells are one digit, or repeat the cell above.
        if (cell is [< '\u0080' and var letter] && letterCodes[letter] > 0)
        {
            previous = letterCodes[letter] - 1;
        }
        else if (previous < 0 || !cell.SequenceEqual(Texts[previous]))
        {
            cell = Cell.Trim(cell);
            previous = Cell.IsMissing(cell) ? -1 : Texts.Add(Cell.Compose(cell));
            if (cell is [< '\u0080' and var single])
            {
                letterCodes[single] = previous + 1;
            }
        }

        Codes.Add(previous);
    }

    public Column ToColumn(Table table)
    {
        (double[] values, NumberForm[] forms, _) = Numbers;
        NumberForm? grouping = DecimalMark.GroupingForms(this, table);
        double[] read = [.. values];
        for (int code = 0; code < read.Length; code++)
        {
            read[code] = (forms[code] & grouping) > 0 ? Math.Round(1000 * read[code]) : read[code];
        }

        (ErrorId, string)? doubt = null;
        if (grouping is null)
        {
            int code = Array.FindIndex(forms, form => form is NumberForm.CommaOrGroup or NumberForm.PointOrGroup), row = Array.IndexOf(Codes.Items, code);
            doubt = (ErrorId.AmbiguousNumber, $"{table.Locate(row)}, column {Words.Quote(Name)}: {DecimalMark.Ask(TextAt(row))}");
        }

        return new Column(Name, Codes.Items, new CellValues(Texts.Seal(), read) { Doubt = doubt, AreLabels = IsAllNumbers && AreLabels(read) });
    }

    private (double[], NumberForm[], NumberForm) ReadNumbers()
    {
        (double[] values, NumberForm[] forms, NumberForm all) = (new double[Texts.Count], new NumberForm[Texts.Count], default);
        for (int code = 0; code < values.Length; code++)
        {
            all |= forms[code] = NumberText.Read(Texts[code], out double value);
            values[code] = forms[code] == NumberForm.NotANumber ? double.NaN : value;
        }

        return (values, forms, all);
    }

    // 007, a serial too long for a double, or 1.10 beside 1.9: amounts have either a fixed number of decimals or no trailing zeros.
    private bool AreLabels(double[] values)
    {
        bool paddedDecimals = false, unevenDecimals = false;
        for (int code = 0, firstDecimals = -1; code < values.Length; code++)
        {
            ReadOnlySpan<char> text = Texts[code];
            if ((text.Length > 1 && text[0] == '0' && char.IsAsciiDigit(text[1])) || (text.Length > 15 && !text.ContainsAnyExceptInRange('0', '9')))
            {
                return true;
            }

            if (values.Length <= MaxLabels && text.LastIndexOf('.') is >= 0 and int point && !text.ContainsAny('e', 'E'))
            {
                int decimals = text.Length - point - 1;
                firstDecimals = firstDecimals < 0 ? decimals : firstDecimals;
                (paddedDecimals, unevenDecimals) = (paddedDecimals || (decimals > 1 && text[^1] == '0'), unevenDecimals || decimals != firstDecimals);
            }
        }

        return paddedDecimals && unevenDecimals;
    }
}
