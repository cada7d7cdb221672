using System.IO.Compression;
using RecurrentPS.Core;
using RecurrentPS.IO.Import.Tables;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>
/// GZipStream takes a file that is cut short for one that has ended. So this stream follows the file with one more gzip member,
/// whose text comes out only if all before it were whole. The size in the file's trailer would not do: it covers the last member alone.
/// </summary>
internal sealed class GzipCheck(Stream file) : MemoryStream(Pack(Marker.ToArray()))
{
    private static ReadOnlySpan<byte> Marker => "\0the end of the file\0"u8;

    /// <summary>Unpacks the file without keeping it, and returns its size.</summary>
    public static long Run(Stream file, string name, ImportContext context)
    {
        file.Position = 0;
        using var source = new GzipCheck(file);
        using var unpacked = new GZipStream(source, CompressionMode.Decompress);
        var buffer = new byte[1 << 16];
        long size = 0;
        try
        {
            // The buffer begins with the last bytes of the read before.
            for (int read; (read = unpacked.Read(buffer.AsSpan(Marker.Length))) > 0; Array.Copy(buffer, read, buffer, 0, Marker.Length))
            {
                context.Work.ThrowIfStopped();
                context.Options.Limits.CheckSize((size += read) - Marker.Length, name);
            }
        }
        catch (InvalidDataException)
        {
            throw Damaged(name);
        }

        // Padding after a whole file ends the unpacking before the marker is asked for.
        return source.Position == 0 ? size : buffer.AsSpan().StartsWith(Marker) ? size - Marker.Length : throw Damaged(name);
    }

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count) is > 0 and int read ? read : base.Read(buffer, offset, count);

    private static RecurrentException Damaged(string name) => new(ErrorId.FileUnreadable, $"{name} is a gzip file that is cut short or damaged. Copy or pack it again.");

    private static byte[] Pack(byte[] text)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(text);
        }

        return packed.ToArray();
    }
}
