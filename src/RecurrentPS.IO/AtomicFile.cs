using System.Text;
using RecurrentPS.Core;

namespace RecurrentPS.IO;

/// <summary>Replaces a file in one step, so that a failed write leaves the old one whole.</summary>
internal static class AtomicFile
{
    /// <summary>Fails as <see cref="Write"/> would, before any work is spent on the content.</summary>
    public static void Check(string path, bool noClobber, bool force)
    {
        string shown = $"'{Words.Printable(path)}'";
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new RecurrentException(ErrorId.FileNotWritable, $"{shown} is a folder. Add a file's name to it.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new RecurrentException(ErrorId.FolderNotFound, $"The folder '{Words.Printable(Path.GetDirectoryName(path) ?? "")}' does not exist. Create it first, with New-Item -ItemType Directory.");
        }

        if (noClobber && File.Exists(path))
        {
            throw new RecurrentException(ErrorId.FileExists, $"{shown} already exists, and -NoClobber keeps it. Choose another name.");
        }

        if (!force && File.Exists(path) && new FileInfo(Target(path)) is { Exists: true, IsReadOnly: true })
        {
            throw new RecurrentException(ErrorId.FileNotWritable, $"{shown} is read-only. Choose another name, or replace it with -Force.");
        }
    }

    public static void Write(string path, string content, bool noClobber = false, bool force = false)
    {
        Check(path, noClobber, force);
        string target = Target(path), temporary = Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                KeepPermissions(target, stream);
                stream.Write(Encoding.UTF8.GetBytes(content));
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, target, overwrite: !noClobber);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new RecurrentException(ErrorId.FileNotWritable,
                $"'{Words.Printable(path)}' cannot be written: {error.Message.Replace(temporary, path, StringComparison.Ordinal)} Any old file is unchanged.", error);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    // Writing to a link replaces the file that it points to, and keeps the link.
    private static string Target(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    private static void KeepPermissions(string target, FileStream replacement)
    {
        if (!File.Exists(target))
        {
            return;
        }

        if (OperatingSystem.IsWindows())
        {
            new FileInfo(target).IsReadOnly = false;
        }
        else
        {
            File.SetUnixFileMode(replacement.SafeFileHandle, File.GetUnixFileMode(target));
        }
    }
}
