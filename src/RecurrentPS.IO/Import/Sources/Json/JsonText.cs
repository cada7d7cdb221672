using System.Text;

namespace RecurrentPS.IO.Import.Sources.Json;

/// <summary>A window that moves over a file as UTF-8, and knows its line.</summary>
internal sealed class JsonText : IDisposable
{
    private readonly Stream stream;
    private readonly bool ownsStream;
    private byte[] buffer = new byte[1 << 16];
    private int start;
    private int end;
    private byte? lineEnd;

    public JsonText(SourceFile file, Encoding encoding)
    {
        bool isUtf8 = encoding.CodePage == Encoding.UTF8.CodePage;
        stream = isUtf8
            ? file.Rewind()
            : Encoding.CreateTranscodingStream(file.Rewind(), encoding, Encoding.UTF8, leaveOpen: !file.IsGzipped);
        ownsStream = file.IsGzipped || !isUtf8;
    }

    /// <summary>What has been read and not yet passed.</summary>
    public Span<byte> Ahead => buffer.AsSpan(start, end - start);

    /// <summary>The line on which <see cref="Ahead"/> begins.</summary>
    public int Line { get; private set; } = 1;

    private byte LineEnd => lineEnd ?? (byte)'\n';

    public int LineAt(int offset) => Line + Ahead[..offset].Count(LineEnd);

    public void Pass(int count)
    {
        Line = LineAt(count);
        start += count;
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
        if (ownsStream)
        {
            stream.Dispose();
        }
    }
}
