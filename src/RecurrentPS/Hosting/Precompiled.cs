using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace RecurrentPS.Hosting;

/// <summary>
/// The build adds copies of some libraries with machine code for its own system. Such a copy would end the process on
/// another system, so it serves only where its folder names this one. Everywhere else the portable library does.
/// </summary>
internal static class Precompiled
{
    // Where a library's file gives the place of its header, and where the header holds the stamp.
    private const int HeaderPointer = 0x3C;
    private const int StampInHeader = 8;

    private static string SystemName =>
        OperatingSystem.IsWindows() ? "win"
        : OperatingSystem.IsMacOS() ? "osx"
        : OperatingSystem.IsLinux() ? "linux"
        : "other";

    /// <summary>The file to load in place of a portable library, which may be that library itself.</summary>
    public static string Choose(string moduleFolder, string portable)
    {
        string processor = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string runtime = Environment.Version.Major.ToString(CultureInfo.InvariantCulture);
        string platform = $"{SystemName}-{processor}-net{runtime}";
        string copy = Path.Combine(moduleFolder, "precompiled", platform, Path.GetFileName(portable));
        return File.Exists(copy) && StampOf(copy) is int stamp && stamp == StampOf(portable) ? copy : portable;
    }

    // The stamp is a hash of the library, and its copy keeps it. So one left from another build is never loaded.
    private static int? StampOf(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            return ReadNumber(file, ReadNumber(file, HeaderPointer) + StampInHeader);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    private static int ReadNumber(FileStream file, int position)
    {
        var bytes = new byte[sizeof(int)];
        file.Position = position;
        file.ReadExactly(bytes);
        return BinaryPrimitives.ReadInt32LittleEndian(bytes);
    }
}
