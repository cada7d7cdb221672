using System.Buffers.Binary;
using System.Text;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources.Transport;

/// <summary>A column of a transport file, and how its numbers are read.</summary>
/// <param name="Name">As in the file, of at most eight letters.</param>
/// <param name="IsNumeric">Otherwise it is text, padded with blanks.</param>
/// <param name="Offset">Where its bytes begin in a row.</param>
/// <param name="Length">How many bytes it has.</param>
/// <param name="Kind">What its display format says that its numbers are.</param>
internal sealed record TransportVariable(string Name, bool IsNumeric, int Offset, int Length, CellKind Kind)
{
    private static readonly long Epoch = new DateTime(1960, 1, 1).Ticks;

    private static readonly CellError NoTime =
        new("#DATE", "its format says that it is a date or a time, and its number is far too large. Correct it.");

    // These take one more letter that names their separator, as in YYMMDDD and DDMMYYS.
    private static readonly string[] SeparatedDates = ["DDMMYY", "MMDDYY", "YYMMDD", "MMYY", "YYMM", "YYQ", "YYQR"];

    /// <summary>Reads a variable's description. Null if it is damaged.</summary>
    public static TransportVariable? Of(ReadOnlySpan<byte> description, int offset)
    {
        short type = BinaryPrimitives.ReadInt16BigEndian(description);
        short length = BinaryPrimitives.ReadInt16BigEndian(description[4..]);
        string name = Cell.Header(Encoding.Latin1.GetString(description.Slice(8, 8)));
        string format = Cell.Header(Encoding.Latin1.GetString(description.Slice(56, 8)));
        bool isNumber = type == 1 && length is >= 2 and <= 8;
        bool isText = type == 2 && length > 0;
        return isNumber || isText ? new TransportVariable(name, isNumber, offset, length, KindOf(format)) : null;
    }

    /// <summary>
    /// An IBM/360 float has a sign, seven bits of a power of 16 with a bias of 64, and a fraction of up to 56 bits.
    /// A missing value, which is NaN here, has a fraction of 0 after a dot, an underscore or a capital letter.
    /// </summary>
    public static double FromIbm(ReadOnlySpan<byte> bytes)
    {
        long fraction = 0;
        for (int place = 1; place < 8; place++)
        {
            fraction = (fraction << 8) + (place < bytes.Length ? bytes[place] : 0);
        }

        if (fraction == 0)
        {
            return (char)bytes[0] is '.' or '_' or (>= 'A' and <= 'Z') ? double.NaN : 0;
        }

        int powerOfSixteen = (bytes[0] & 0x7F) - 64;
        double size = Math.ScaleB(fraction, 4 * powerOfSixteen - 56);
        return bytes[0] >= 0x80 ? -size : size;
    }

    public void AddNumber(CellColumn column, ReadOnlySpan<byte> bytes)
    {
        double number = FromIbm(bytes);
        if (Kind == CellKind.Number || double.IsNaN(number))
        {
            // A long id must keep its digits, where a double would be written with an exponent.
            bool isWhole = double.IsInteger(number) && Math.Abs(number) < 1e18;
            column.Add(isWhole ? TypedCell.Whole((long)number) : TypedCell.Number(number));
        }
        else if (TimeOf(number) is { } time)
        {
            column.Add(time);
        }
        else
        {
            column.AddError(NoTime);
        }
    }

    private static CellKind KindOf(string format)
    {
        // Some writers leave the width in the name, as in DATE9.
        string name = format.ToUpperInvariant().TrimEnd(".0123456789".ToCharArray());
        return name switch
        {
            "E8601DZ" or "B8601DZ" or "IS8601DZ" or "E8601DX" or "B8601DX" => CellKind.Instant,
            "DATETIME" or "DATEAMPM" or "MDYAMPM" or "EURDFDT" => CellKind.Clock,
            "DTDATE" or "DTMONYY" or "DTWKDATX" or "DTYEAR" or "DTYYQC" => CellKind.Clock,
            "E8601DT" or "B8601DT" or "IS8601DT" or "E8601DN" or "B8601DN" or "IS8601DN" => CellKind.Clock,
            "E8601LX" or "B8601LX" => CellKind.Clock,
            _ when name.StartsWith("NLDATM", StringComparison.Ordinal) => CellKind.Clock,
            "TIME" or "TIMEAMPM" or "TOD" or "HHMM" or "MMSS" or "HOUR" => CellKind.Duration,
            "E8601TM" or "B8601TM" or "IS8601TM" => CellKind.Duration,
            "DATE" or "E8601DA" or "B8601DA" or "IS8601DA" or "JULIAN" or "MONYY" or "YYMON" => CellKind.Date,
            "WEEKDATE" or "WEEKDATX" or "WORDDATE" or "WORDDATX" or "NENGO" or "MINGUO" => CellKind.Date,
            "EURDFDD" or "EURDFDE" or "EURDFMY" or "EURDFWDX" or "EURDFWKX" => CellKind.Date,
            _ when name.StartsWith("NLDATE", StringComparison.Ordinal) => CellKind.Date,
            _ when SeparatedDates.Contains(name) => CellKind.Date,
            [.. var stem, 'B' or 'C' or 'D' or 'N' or 'P' or 'S'] when SeparatedDates.Contains(stem) => CellKind.Date,
            _ => CellKind.Number,
        };
    }

    // Dates count days since 1960, date-times seconds since then, and times seconds alone.
    private TypedCell? TimeOf(double number)
    {
        double seconds = Kind == CellKind.Date ? number * 86_400 : number;
        if (Math.Abs(seconds) > DateTime.MaxValue.Ticks / TimeSpan.TicksPerSecond)
        {
            return null;
        }

        // Digits past the microsecond are only the float's rounding.
        long ticks = (long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond;
        return Kind == CellKind.Duration
            ? TypedCell.Duration(new TimeSpan(ticks))
            : TypedCell.Stamp(Epoch + ticks, isInstant: Kind == CellKind.Instant);
    }
}
