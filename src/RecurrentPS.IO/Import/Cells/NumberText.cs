using csFastFloat;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>What a cell's spelling shows about its decimal mark.</summary>
[Flags]
internal enum NumberForm : byte
{
    NotANumber = 0,

    /// <summary>No mark, as in 12.</summary>
    Plain = 1,

    /// <summary>1.5, or 1,234,567.</summary>
    Point = 2,

    /// <summary>1,5, or 1.234.567.</summary>
    Comma = 4,

    /// <summary>1.498, where the mark may group thousands.</summary>
    PointOrGroup = 8,

    /// <summary>1,498, likewise.</summary>
    CommaOrGroup = 16,
}

/// <summary>Reads numbers under any culture. One that could be read two ways gets its value as a decimal, and a form that says so.</summary>
internal static class NumberText
{
    private const int MaxLength = 400;

    public static NumberForm Read(ReadOnlySpan<char> text, out double value)
    {
        if (!IsInvariant(text, out value))
        {
            return text.Length is > 1 and < MaxLength && char.IsAsciiDigit(text[^1]) ? Respell(text, out value) : NumberForm.NotANumber;
        }

        return CouldGroup(text, '.') ? NumberForm.PointOrGroup : text.Contains('.') ? NumberForm.Point : NumberForm.Plain;
    }

    private static bool IsInvariant(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return text.Length is > 0 and < MaxLength && (char.IsAsciiDigit(text[^1]) || text[^1] == '.')
            && FastDoubleParser.TryParseDouble(text, out int read, out value) && read == text.Length && double.IsFinite(value);
    }

    private static bool CouldGroup(ReadOnlySpan<char> text, char mark) =>
        text.Length is >= 5 and <= 8 && text[^4] == mark && IsGrouped(text.TrimStart("+-"), [mark]);

    private static bool IsGrouped(ReadOnlySpan<char> digits, ReadOnlySpan<char> marks)
    {
        for (int fromEnd = 1; fromEnd <= digits.Length; fromEnd++)
        {
            if (fromEnd % 4 == 0 ? !marks.Contains(digits[^fromEnd]) : !char.IsAsciiDigit(digits[^fromEnd]))
            {
                return false;
            }
        }

        return digits.Length > 4 && digits.Length % 4 != 0 && digits[0] != '0';
    }

    private static NumberForm Respell(ReadOnlySpan<char> original, out double value)
    {
        Span<char> text = stackalloc char[original.Length];
        original.Replace(text, '\u2212', '-');
        int points = text.Count('.'), commas = text.Count(','), last = text.LastIndexOfAny('.', ',');
        bool hasDecimals = last >= 0 && (text[last] == '.' ? points : commas) == 1;
        char mark = hasDecimals ? text[last] : points > 0 ? ',' : '.';
        ReadOnlySpan<char> whole = ((ReadOnlySpan<char>)text)[..(hasDecimals ? last : text.Length)].TrimStart("+-");
        bool ambiguous = CouldGroup(text, mark), grouped = IsGrouped(whole, mark == '.' ? ", '’\u00A0\u202F" : ". '’\u00A0\u202F");

        // Three points make an IP address far more often than billions.
        int length = 0, wholeEnd = hasDecimals ? last : text.Length, wholeStart = wholeEnd - whole.Length;
        for (int i = 0; i < text.Length; i++)
        {
            if (!(grouped && points < 3 && i >= wholeStart && i < wholeEnd && !char.IsAsciiDigit(text[i])))
            {
                text[length++] = hasDecimals && i == last ? '.' : text[i];
            }
        }

        return !IsInvariant(text[..length], out value) ? NumberForm.NotANumber
            : last < 0 ? NumberForm.Plain
            : mark == '.' ? (ambiguous ? NumberForm.PointOrGroup : NumberForm.Point)
            : ambiguous ? NumberForm.CommaOrGroup : NumberForm.Comma;
    }
}
