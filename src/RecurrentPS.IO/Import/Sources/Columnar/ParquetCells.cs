using System.Buffers.Binary;
using System.Numerics;
using System.Text.Unicode;
using Parquet.Meta;
using RecurrentPS.Core.Numerics;
using RecurrentPS.IO.Import.Cells;
using RecurrentPS.IO.Import.Tables;
using Encoding = System.Text.Encoding;
using Physical = Parquet.Meta.Type;
using StampUnit = Parquet.Meta.TimeUnit;

namespace RecurrentPS.IO.Import.Sources.Columnar;

/// <summary>Gives a column's stored integers and bytes the meaning that its logical type says they have.</summary>
internal sealed class ParquetCells(SchemaElement element, CellColumn column)
{
    private const long NanosecondsATick = 100;
    private const long Millisecond = 1_000_000;
    private const long Microsecond = 1_000;

    private static readonly CellError NoDate =
        new("#DATE", "the date lies outside the years 1 to 9999. Correct it, or leave it empty.");

    private readonly int scale = element.LogicalType?.DECIMAL?.Scale ?? element.Scale ?? 0;

    private bool IsDecimal => element is { LogicalType.DECIMAL: not null } or { ConvertedType: ConvertedType.DECIMAL };

    /// <summary>The older "converted" types count too. Their stamps are always instants.</summary>
    public Action<long> ForIntegers()
    {
        if (element.LogicalType?.TIMESTAMP is { } stamp)
        {
            return ForStamps(Nanoseconds(stamp.Unit), stamp.IsAdjustedToUTC);
        }

        if (element.LogicalType?.TIME is { } time)
        {
            return ForDurations(Nanoseconds(time.Unit));
        }

        return element switch
        {
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => ForStamps(Millisecond, isInstant: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => ForStamps(Microsecond, isInstant: true),
            { ConvertedType: ConvertedType.TIME_MILLIS } => ForDurations(Millisecond),
            { ConvertedType: ConvertedType.TIME_MICROS } => ForDurations(Microsecond),
            { ConvertedType: ConvertedType.DATE } or { LogicalType.DATE: not null } =>
                ForStamps(TimeSpan.TicksPerDay * NanosecondsATick, isInstant: false),
            { ConvertedType: ConvertedType.UINT_32 or ConvertedType.UINT_64 } => AddUnsigned,
            { LogicalType.INTEGER.IsSigned: false } => AddUnsigned,
            _ when IsDecimal => unscaled => AddDecimal(unscaled),
            _ => [MethodImpl(Hot.Kernel)] (long whole) => column.Add(TypedCell.Whole(whole)),
        };
    }

    public void AddBytes(ReadOnlySpan<byte> bytes)
    {
        if (IsDecimal)
        {
            AddDecimal(new BigInteger(bytes, isBigEndian: true));
        }
        else if (element.LogicalType?.UUID is not null)
        {
            column.AddString(new Guid(bytes, bigEndian: true).ToString());
        }
        else if (element.LogicalType?.FLOAT16 is not null)
        {
            column.Add(TypedCell.Number((float)BinaryPrimitives.ReadHalfLittleEndian(bytes)));
        }
        else
        {
            // Older writers do not mark their text as text.
            bool isText = Utf8.IsValid(bytes) && !bytes.ContainsAnyInRange((byte)0, (byte)0x1F);
            bool isMarkless = element.Type == Physical.BYTE_ARRAY;
            column.AddString(isText && isMarkless ? Encoding.UTF8.GetString(bytes) : Convert.ToHexString(bytes));
        }
    }

    private static long Nanoseconds(StampUnit unit) => unit switch
    {
        { MILLIS: not null } => Millisecond,
        { MICROS: not null } => Microsecond,
        _ => 1,
    };

    // Null where the ticks would overflow.
    private static long? Ticks(long count, long nanoseconds)
    {
        if (nanoseconds < NanosecondsATick)
        {
            return count / NanosecondsATick;
        }

        long ticksAUnit = nanoseconds / NanosecondsATick;
        return Math.Abs((double)count * ticksAUnit) < DateTime.MaxValue.Ticks ? count * ticksAUnit : null;
    }

    private Action<long> ForStamps(long nanoseconds, bool isInstant) => count =>
    {
        long? ticks = DateTime.UnixEpoch.Ticks + Ticks(count, nanoseconds);
        AddTime(ticks is null ? null : TypedCell.Stamp(ticks.Value, isInstant));
    };

    private Action<long> ForDurations(long nanoseconds) => count =>
        AddTime(Ticks(count, nanoseconds) is { } ticks ? TypedCell.Duration(new TimeSpan(ticks)) : null);

    private void AddTime(TypedCell? time)
    {
        if (time is { } cell)
        {
            column.Add(cell);
        }
        else
        {
            column.AddError(NoDate);
        }
    }

    private void AddUnsigned(long bits) => AddWhole(element.Type == Physical.INT32 ? (uint)bits : (ulong)bits);

    private void AddDecimal(BigInteger unscaled)
    {
        // No writer has more digits than a 256-bit integer holds.
        if (scale is < 0 or > 77)
        {
            throw new InvalidDataException("Its decimals have an impossible scale.");
        }

        (BigInteger whole, BigInteger fraction) = BigInteger.DivRem(unscaled, BigInteger.Pow(10, scale));
        if (fraction.IsZero)
        {
            AddWhole(whole);
            return;
        }

        string exact = FormattableString.Invariant($"{unscaled}e-{scale}");
        column.Add(TypedCell.Number(double.Parse(exact, CultureInfo.InvariantCulture)));
    }

    // An id too long for any number keeps its digits.
    private void AddWhole(BigInteger whole)
    {
        if (whole >= long.MinValue && whole <= long.MaxValue)
        {
            column.Add(TypedCell.Whole((long)whole));
        }
        else
        {
            column.AddString(whole.ToString(CultureInfo.InvariantCulture));
        }
    }
}
