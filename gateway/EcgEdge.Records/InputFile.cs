namespace EcgEdge.Records;

/// <summary>Opens a user's file, and turns each way that can fail into a plain message.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path}: is a folder, where a file is needed.");
        }

        FileStream stream;
        try
        {
            // The file may still be open in the spreadsheet or logger that wrote it.
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"{path}: no such file or record.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: cannot be read. {error.Message}", error);
        }

        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw new InputException($"{path}: is a pipe or a device. Save the recording as a file first.");
        }

        return stream;
    }

    public static long Length(string path)
    {
        using FileStream stream = Open(path);
        return stream.Length;
    }

    /// <summary>A piece of a file's text, made short and printable for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text.ToString();
        return $"'{string.Concat(shown.Select(letter => char.IsControl(letter) ? '?' : letter))}'";
    }
}
