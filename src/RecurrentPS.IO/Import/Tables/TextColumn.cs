using RecurrentPS.Core;
using RecurrentPS.Core.Columns;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>Cells as codes of their distinct texts, so that each is stored and read as a number only once.</summary>
internal sealed class TextColumn(string name, ImportContext context) : CellColumn(name, context)
{
    // By code, the number that came typed, or NaN. It ends at the last such code.
    private readonly Growable<double> typedNumbers = new();

    // By row, the stamp or duration that came typed, since its text does not say all. It ends at the last such row.
    private readonly Growable<TypedCell> typedTimes = new();
    private readonly int[] letterCodes = new int[128];
    private int previous = -1;
    private int previousString = -1;
    private RecentCodes? recent;
    private int[] codeOfPart = [];
    private TextNumbers? numbers;

    public TextPool Texts { get; } = new();

    /// <summary>-1 for a missing cell.</summary>
    public Growable<int> Codes { get; } = new();

    public override int Count => Codes.Count;

    public override NumberForm Forms => Numbers.All;

    public override bool IsAllNumbers => Numbers.AreAllNumbers;

    private TextNumbers Numbers => numbers ??= new TextNumbers(Texts, typedNumbers);

    public string TextAt(int row) => Codes[row] < 0 ? "" : Texts[Codes[row]].ToString();

    public override void Reserve(int rows) => Codes.Reserve(rows);

    public override CellColumn NewPart() => new TextColumn(Name, Context);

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
                if (Codes[row] >= 0 && IsTypedNumber(Codes[row]))
                {
                    other.NoteTypedNumber(other.Codes[other.Count - 1], typedNumbers[Codes[row]]);
                }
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

    [MethodImpl(Hot.Kernel)]
    public override void Add(TypedCell cell)
    {
        if (cell.Kind > CellKind.Whole)
        {
            NoteTypedTime(cell);
        }

        int code = cell.Kind == CellKind.Missing ? -1 : recent?.Find(cell) ?? -1;
        Codes.Add(code < 0 && cell.Kind != CellKind.Missing ? Spell(cell) : code);
    }

    [MethodImpl(Hot.Kernel)]
    public override void AddString(ReadOnlySpan<char> cell)
    {
        if (!Repeats(cell, previousString))
        {
            cell = Cell.Trim(cell);
            previousString = cell.IsEmpty ? -1 : Texts.Add(Cell.Compose(cell));
        }

        Codes.Add(previousString);
    }

    [MethodImpl(Hot.Kernel)]
    public override void Add(ReadOnlySpan<char> cell)
    {
        // Most cells are empty, are one digit, or repeat the cell above.
        if (cell.IsEmpty)
        {
            previous = -1;
        }
        else if (cell is [< '\u0080' and var letter] && letterCodes[letter] > 0)
        {
            previous = letterCodes[letter] - 1;
        }
        else if (!Repeats(cell, previous))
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
        NumberForm? grouping = DecimalMark.GroupingForms(this, table);
        var cells = new CellValues(Texts.Seal(), Numbers.Values(grouping))
        {
            Doubt = grouping is null ? Doubt(table) : null,
            AreLabels = Numbers.AreLabels(),
            Errors = Errors.Count == 0 ? null : FirstErrors(table),
        };
        return new Column(Name, Codes.Items, cells);
    }

    protected override void TakeCells(CellColumn part)
    {
        var texts = (TextColumn)part;
        if (texts.typedTimes.Count > 0)
        {
            typedTimes.PadTo(Count, TypedCell.Missing);
            typedTimes.Take(texts.typedTimes);
        }

        TakeCodes(texts);
        texts.Clear();
    }

    [MethodImpl(Hot.Kernel)]
    private void TakeCodes(TextColumn part)
    {
        // By the part's code plus 1, so that a missing cell comes first.
        codeOfPart = codeOfPart.Length > part.Texts.Count ? codeOfPart : new int[2 * part.Texts.Count + 1];
        int[] own = codeOfPart;
        own[0] = -1;
        for (int code = 0; code < part.Texts.Count; code++)
        {
            own[code + 1] = Texts.Add(part.Texts[code]);
            if (part.IsTypedNumber(code))
            {
                NoteTypedNumber(own[code + 1], part.typedNumbers[code]);
            }
        }

        int[] given = part.Codes.Items;
        Span<int> codes = Codes.Extend(part.Count);
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = own[given[row] + 1];
        }
    }

    private void Clear()
    {
        Texts.Clear();
        Codes.Count = 0;
        typedNumbers.Count = 0;
        Array.Clear(letterCodes);
        recent?.Clear();
        previous = -1;
        previousString = -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Repeats(ReadOnlySpan<char> cell, int code) => code >= 0 && cell.SequenceEqual(Texts[code]);

    private (ErrorId, string) Doubt(Table table)
    {
        int row = Array.IndexOf(Codes.Items, Numbers.FirstInDoubt());
        return (ErrorId.AmbiguousNumber, $"{Locate(row, table)}: {DecimalMark.Ask(TextAt(row))}");
    }

    private string Locate(int row, Table table) => $"{table.Locate(row)}, column {Words.Quote(Name)}";

    private Dictionary<int, string> FirstErrors(Table table) => Errors
        .DistinctBy(error => Codes[error.Key])
        .ToDictionary(error => Codes[error.Key], error => $"{Locate(error.Key, table)}: {error.Value.Message}");

    private bool IsTypedNumber(int code) => code < typedNumbers.Count && !double.IsNaN(typedNumbers[code]);

    private void NoteTypedTime(TypedCell cell)
    {
        typedTimes.PadTo(Count, TypedCell.Missing);
        typedTimes.Add(cell);
    }

    private void NoteTypedNumber(int code, double number)
    {
        typedNumbers.PadTo(code + 1, double.NaN);
        typedNumbers[code] = number;
    }

    // Returns the code of the cell's text.
    private int Spell(TypedCell cell)
    {
        int code = Texts.Add(cell.Spell(stackalloc char[TypedCell.MaxTextLength], Context.Options.TicksAUnit));
        NoteFraction(cell);
        if (cell.IsNumber && double.IsFinite(cell.AsNumber))
        {
            NoteTypedNumber(code, cell.AsNumber);
        }

        recent ??= new RecentCodes();
        recent.Remember(cell, code);
        return code;
    }
}
