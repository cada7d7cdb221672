using System.Text;

namespace RecurrentPS.IO.Import.Sources.Json;

/// <summary>A window that moves over a file as UTF-8, and knows its line.</summary>
internal sealed class JsonText : IDisposable
{
    private readonly SourceFile file;
    private readonly bool isUtf8;
    private Stream stream;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private byte? lineEnd;

    public JsonText(SourceFile file, Encoding encoding)
    {
        this.file = file;
        isUtf8 = encoding.CodePage == Encoding.UTF8.CodePage;
        stream = isUtf8
            ? file.Rewind()
            : Encoding.CreateTranscodingStream(file.Rewind(), encoding, Encoding.UTF8, leaveOpen: !file.IsGzipped);
    }

    /// <summary>What has been read and not yet passed.</summary>
    public Span<byte> Ahead => buffer.AsSpan(start, end - start);

    /// <summary>The line on which <see cref="Ahead"/> begins.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>How many bytes have been passed.</summary>
    public long Offset { get; private set; }

    /// <summary>Whether its bytes are the file's own, and its lines end in line feeds.</summary>
    public bool CanMove => isUtf8 && LineEnd == '\n';

    private byte LineEnd => lineEnd ?? (byte)'\n';

    public int LineAt(int offset) => Line + Ahead[..offset].Count(LineEnd);

    public void Pass(int count)
    {
        Line = LineAt(count);
        start += count;
        Offset += count;
    }

    public void MoveTo(LineStart next)
    {
        Dispose();
        stream = file.From(next.Offset);
        (Offset, Line) = next;
        start = 0;
        end = 0;
    }

    /// <summary>Lengthens <see cref="Ahead"/>, unless the file has ended.</summary>
    public bool ReadMore()
    {
        byte[] next = 2 * Ahead.Length > buffer.Length ? new byte[2 * buffer.Length] : buffer;
        Ahead.CopyTo(next);
        buffer = next;
        end -= start;
        start = 0;

        int read = stream.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        end += read;
        lineEnd ??= (byte)(Ahead.Contains((byte)'\r') && !Ahead.Contains((byte)'\n') ? '\r' : '\n');
        return read > 0;
    }

    public void Dispose()
    {
        if (file.IsGzipped || !isUtf8)
        {
            stream.Dispose();
        }
    }
}
