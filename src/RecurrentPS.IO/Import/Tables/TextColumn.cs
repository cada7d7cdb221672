using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>Cells as codes of their distinct texts, so that each is stored and read as a number only once.</summary>
internal sealed class TextColumn(string name, ImportContext context) : CellColumn(name, context)
{
    // A column with more distinct numbers than this holds measurements, and not labels.
    private const int MaxLabels = 200;

    // Typed values that repeat are spelled once. Past this many, the column's values hardly repeat.
    private const int MaxRemembered = 4096;

    private readonly Dictionary<TypedCell, int> codeOfTyped = [];

    // By code, the number that came typed, or NaN. It ends at the last such code.
    private readonly Growable<double> typedNumbers = new();

    // By row, the stamp or duration that came typed, since its text does not say all. It ends at the last such row.
    private readonly Growable<TypedCell> typedTimes = new();
    private readonly int[] letterCodes = new int[128];
    private int previous = -1;
    private int previousString = -1;
    private (TypedCell Cell, int Code) previousTyped = (TypedCell.Missing, -1);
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

    /// <summary>Makes a cell missing, so that nothing in it can be a fault.</summary>
    public void Forget(int row)
    {
        Codes[row] = -1;
        ForgetError(row);
        if (row < typedTimes.Count)
        {
            typedTimes[row] = TypedCell.Missing;
        }
    }

    /// <summary>Adds the cells of some rows to another column, as they came.</summary>
    public void CopyTo(TextColumn other, int[] rows)
    {
        other.HasTypedNumbers |= HasTypedNumbers;
        other.Reserve(rows.Length);
        foreach (int row in rows)
        {
            if (Errors.TryGetValue(row, out CellError? error))
            {
                other.AddError(error);
            }
            else if (TypedAt(row) is { Kind: > CellKind.Whole } time)
            {
                other.Add(time);
            }
            else
            {
                other.AddString(Codes[row] < 0 ? "" : Texts[Codes[row]]);
                other.NoteTypedNumber(other.Codes[other.Count - 1], TypedAt(row));
            }
        }
    }

    /// <summary>The cell as it came, if it came with a type.</summary>
    public TypedCell? TypedAt(int row)
    {
        if (row < typedTimes.Count && typedTimes[row].Kind != CellKind.Missing)
        {
            return typedTimes[row];
        }

        return Codes[row] >= 0 && IsTypedNumber(Codes[row]) ? TypedCell.Number(typedNumbers[Codes[row]]) : null;
    }

    public override void Add(TypedCell cell)
    {
        if (cell.Kind > CellKind.Whole)
        {
            typedTimes.PadTo(Count, TypedCell.Missing);
            typedTimes.Add(cell);
        }

        if (cell != previousTyped.Cell)
        {
            previousTyped = (cell, cell.Kind == CellKind.Missing ? -1 : CodeOf(cell));
        }

        Codes.Add(previousTyped.Code);
    }

    public override void AddString(ReadOnlySpan<char> cell)
    {
        if (previousString < 0 || !cell.SequenceEqual(Texts[previousString]))
        {
            cell = Cell.Trim(cell);
            previousString = cell.IsEmpty ? -1 : Texts.Add(Cell.Compose(cell));
        }

        Codes.Add(previousString);
    }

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
            int code = Array.FindIndex(forms, form => form is NumberForm.CommaOrGroup or NumberForm.PointOrGroup);
            int row = Array.IndexOf(Codes.Items, code);
            doubt = (ErrorId.AmbiguousNumber, $"{Locate(row, table)}: {DecimalMark.Ask(TextAt(row))}");
        }

        var cells = new CellValues(Texts.Seal(), read)
        {
            Doubt = doubt,
            AreLabels = IsAllNumbers && AreLabels(read),
            Errors = FirstErrors(table),
        };
        return new Column(Name, Codes.Items, cells);
    }

    private string Locate(int row, Table table) => $"{table.Locate(row)}, column {Words.Quote(Name)}";

    private Dictionary<int, string> FirstErrors(Table table) => Errors
        .DistinctBy(error => Codes[error.Key])
        .ToDictionary(error => Codes[error.Key], error => $"{Locate(error.Key, table)}: {error.Value.Message}");

    private bool IsTypedNumber(int code) => code < typedNumbers.Count && !double.IsNaN(typedNumbers[code]);

    private void NoteTypedNumber(int code, TypedCell? cell)
    {
        if (cell is { IsNumber: true, AsNumber: var number } && double.IsFinite(number))
        {
            typedNumbers.PadTo(code + 1, double.NaN);
            typedNumbers[code] = number;
        }
    }

    private int CodeOf(TypedCell cell)
    {
        if (codeOfTyped.TryGetValue(cell, out int code))
        {
            return code;
        }

        code = Texts.Add(cell.Spell(stackalloc char[TypedCell.MaxTextLength], Context.Options.TicksAUnit));
        NoteFraction(cell);
        NoteTypedNumber(code, cell);
        if (codeOfTyped.Count < MaxRemembered)
        {
            codeOfTyped[cell] = code;
        }

        return code;
    }

    private (double[], NumberForm[], NumberForm) ReadNumbers()
    {
        var values = new double[Texts.Count];
        var forms = new NumberForm[Texts.Count];
        NumberForm all = default;
        for (int code = 0; code < values.Length; code++)
        {
            double value = IsTypedNumber(code) ? typedNumbers[code] : double.NaN;
            forms[code] = IsTypedNumber(code) ? NumberForm.Plain : NumberText.Read(Texts[code], out value);
            all |= forms[code];
            values[code] = forms[code] == NumberForm.NotANumber ? double.NaN : value;
        }

        return (values, forms, all);
    }

    // 007, a serial too long for a double, or 1.10 beside 1.9.
    // Amounts have either a fixed number of decimals or no trailing zeros.
    private bool AreLabels(double[] values)
    {
        bool paddedDecimals = false;
        bool unevenDecimals = false;
        int? firstDecimals = null;
        for (int code = 0; code < values.Length; code++)
        {
            ReadOnlySpan<char> text = Texts[code];
            if (text is ['0', >= '0' and <= '9', ..] || (text.Length > 15 && !text.ContainsAnyExceptInRange('0', '9')))
            {
                return true;
            }

            int point = values.Length <= MaxLabels ? text.LastIndexOf('.') : -1;
            if (point >= 0 && !text.ContainsAny('e', 'E'))
            {
                int decimals = text.Length - point - 1;
                firstDecimals ??= decimals;
                paddedDecimals |= decimals > 1 && text[^1] == '0';
                unevenDecimals |= decimals != firstDecimals;
            }
        }

        return paddedDecimals && unevenDecimals;
    }
}
