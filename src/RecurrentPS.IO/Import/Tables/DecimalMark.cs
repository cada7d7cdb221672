using RecurrentPS.Core;
using RecurrentPS.IO.Import.Cells;

namespace RecurrentPS.IO.Import.Tables;

/// <summary>Settles whether cells such as 1,498 hold a decimal mark or a thousands mark.</summary>
internal static class DecimalMark
{
    private const NumberForm Sure = NumberForm.Point | NumberForm.Comma;

    /// <summary>The column's forms whose mark groups thousands, or null where nothing settles it.</summary>
    public static NumberForm? GroupingForms(CellColumn column, Table table)
    {
        NumberForm forms = column.Forms, own = forms & Sure;
        if ((forms & (NumberForm.PointOrGroup | NumberForm.CommaOrGroup)) == 0)
        {
            return NumberForm.NotANumber;
        }

        NumberForm? given = table.Context.Options.Culture is { } culture ? Grouping(culture.NumberFormat.NumberDecimalSeparator == "," ? NumberForm.Comma : NumberForm.Point) : null;
        if (column.HasTypedNumbers)
        {
            // Typed numbers were spelled with a point here, which says nothing of the text cells beside them.
            return forms.HasFlag(NumberForm.CommaOrGroup) ? given & NumberForm.CommaOrGroup : NumberForm.NotANumber;
        }

        if (given is not null)
        {
            return given;
        }

        if (own != 0)
        {
            return own == Sure ? null : Grouping(own);
        }

        // One time column speaks for another before a covariate does, which may hold versions such as 2.1.
        NumberForm MarksOf(IEnumerable<CellColumn> columns) => columns.Where(other => other.IsAllNumbers && !other.HasTypedNumbers).Aggregate(own, (all, other) => all | other.Forms) & Sure;
        NumberForm others = MarksOf(table.Columns.OfType<TimeColumn>()) is not 0 and var marks ? marks : MarksOf(table.Columns);
        others = others == 0 && table.Partner is { } partner && partner.LeansToDecimalComma == table.LeansToDecimalComma ? MarksOf(partner.Columns.OfType<TimeColumn>()) : others;
        NumberForm? mark = !forms.HasFlag(NumberForm.CommaOrGroup) ? (others == NumberForm.Comma && table.LeansToDecimalComma ? NumberForm.Comma : NumberForm.Point)
            : others is NumberForm.Point or NumberForm.Comma ? others
            : table.LeansToDecimalComma ? NumberForm.Comma : null;
        if (mark is { } settled && (Grouping(settled) & forms) != 0)
        {
            table.Context.Warnings.Add($"In {Words.Quote(column.Name)}, numbers such as {(settled == NumberForm.Comma ? "1.234" : "1,234")} were read as thousands, " +
                "because other cells use the other mark for decimals. If that is wrong, give -Culture.");
        }

        return mark is null ? null : Grouping(mark.Value);
    }

    public static string Ask(string text) =>
        $"{Words.Quote(text)} could have a decimal mark or a thousands mark, and no other cell settles which. Give -Culture, such as de-DE for a decimal comma or en-US for a decimal point.";

    private static NumberForm Grouping(NumberForm mark) => mark == NumberForm.Comma ? NumberForm.PointOrGroup : NumberForm.CommaOrGroup;
}
