namespace EcgEdge.Device.Messages;

/// <summary>The escapes of JSON strings (RFC 8259, section 7).</summary>
internal static class JsonEscape
{
    /// <summary>Reads what follows a backslash, and gives the character that it stands for, or -1.</summary>
    /// <param name="text">Ends with a character that no escape holds.</param>
    /// <param name="at">Just after the backslash, and then just after the escape.</param>
    public static int Read(char[] text, ref int at)
    {
        char letter = text[at++];
        if (letter != 'u')
        {
            int index = "\"\\/bfnrt".IndexOf(letter);
            return index < 0 ? -1 : "\"\\/\b\f\n\r\t"[index];
        }

        int code = 0;
        for (int i = 0; i < 4; i++)
        {
            int digit = "0123456789abcdefABCDEF".IndexOf(text[at++]);
            if (digit < 0)
            {
                return -1;
            }

            code = (code * 16) + (digit < 16 ? digit : digit - 6);
        }

        return code;
    }
}
