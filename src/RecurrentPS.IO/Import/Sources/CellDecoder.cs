using System.Text;

namespace RecurrentPS.IO.Import.Sources;

/// <summary>Turns the bytes of one cell after another into text, in a buffer that it reuses.</summary>
internal sealed class CellDecoder(Encoding encoding)
{
    private char[] room = new char[256];

    /// <summary>The text lasts until the next call.</summary>
    public ReadOnlySpan<char> Decode(ReadOnlySpan<byte> bytes)
    {
        // No byte gives more than one character.
        if (bytes.Length > room.Length)
        {
            room = new char[2 * bytes.Length];
        }

        return room.AsSpan(0, encoding.GetChars(bytes, room));
    }
}
