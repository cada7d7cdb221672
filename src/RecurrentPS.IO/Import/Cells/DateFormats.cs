using System.Text.RegularExpressions;
using RecurrentPS.Core;

namespace RecurrentPS.IO.Import.Cells;

/// <summary>Reads -DateFormat as people mean it. To .NET, dd/mm/yyyy has minutes in the middle, and hh makes 12:30 half past midnight.</summary>
internal static class DateFormats
{
    public static string Mend(string format)
    {
        if (format.Length == 1)
        {
            return format;
        }

        string letters = Regex.Replace(format, @"'[^']*'|\\.", "");
        string mended = Regex.Replace(format, @"'[^']*'|\\.|(?<minutes>(?<=[Hh]:?)(mm|MM))|m+|[YDh]", part => part.Value[0] switch
        {
            _ when part.Groups["minutes"].Success => "mm",
            'm' when !letters.Contains('M') => part.Value.ToUpperInvariant(),
            'h' when !letters.Contains('t') => "H",
            'Y' or 'D' => part.Value.ToLowerInvariant(),
            _ => part.Value,
        });
        return mended.Contains('y') && !mended.Contains("%y", StringComparison.Ordinal) ? mended : throw new RecurrentException(ErrorId.InvalidArgument,
            $"-DateFormat {Words.Quote(format)} does not give the year as yyyy or yy. Write a format such as dd/MM/yyyy or MM/dd/yyyy HH:mm; dates without a year cannot be read.");
    }

    /// <summary>The order of day and month, if all the patterns agree on one.</summary>
    public static DateOrder OrderOf(IEnumerable<string> patterns) =>
        patterns.Select(pattern => Regex.Replace(pattern, "d{3,}", "")).Where(pattern => pattern.Contains('d') && pattern.Contains('M') && !pattern.StartsWith('y'))
            .Select(pattern => pattern.IndexOf('d') < pattern.IndexOf('M') ? DateOrder.DayFirst : DateOrder.MonthFirst).Distinct().ToArray() is [var only] ? only : DateOrder.Either;
}
