namespace RecurrentPS.IO.Import.Sources;

/// <summary>A kind of file that holds a table.</summary>
/// <param name="Recognises">Judges by the file's first bytes. It must not touch the format's library.</param>
/// <param name="Read">Gives the file's columns and rows to the intake.</param>
internal sealed record TableFormat(Func<SourceFile, bool> Recognises, Action<SourceFile, Intake> Read);
