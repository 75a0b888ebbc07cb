namespace EcgEdge.Device.Messages;

/// <summary>Reads a flat JSON object, one field at a time. No text makes it throw.</summary>
internal sealed class JsonReader
{
    /// <summary>What the number readers give for a value that is no number of their sort, or is negative.</summary>
    public const long NoNumber = -1;

    private const int MostDigits = 15;

    public string Key = "";

    /// <summary>A string without its quotes and escapes, or any other value as it is written.</summary>
    public string Value = "";
    public bool IsString;

    /// <summary>The text is not a flat JSON object. Known for sure once <see cref="Next"/> has returned false.</summary>
    public bool Malformed;

    private readonly char[] _text;
    private int _at;

    public JsonReader(string text)
    {
        // The sentinel saves every loop a check of the length.
        _text = (text + "\u0001").ToCharArray();
        _at = _text[0] == '\uFEFF' ? 1 : 0;
        Malformed = Peek() != '{';
    }

    /// <summary>The number that a text of nothing but digits spells.</summary>
    public static long Digits(string text)
    {
        if (text.Length is 0 or > MostDigits)
        {
            return NoNumber;
        }

        long number = 0;
        foreach (char c in text.ToCharArray())
        {
            if (c is < '0' or > '9')
            {
                return NoNumber;
            }

            number = (number * 10) + (c - '0');
        }

        return number;
    }

    /// <summary>The line that reading has come to, from 1.</summary>
    public int Line()
    {
        int line = 1;
        for (int i = 0; i < _at; i++)
        {
            line += _text[i] == '\n' ? 1 : 0;
        }

        return line;
    }

    /// <summary>Moves to the next field. False at the end of the object, and where it is malformed.</summary>
    public bool Next()
    {
        if (Malformed)
        {
            return false;
        }

        // Reading stands at the opening brace, or just after a value.
        bool first = _text[_at] == '{' && Key.Length == 0;
        char mark = first ? ',' : Peek();
        if (mark == ',')
        {
            _at++;
            mark = Peek();
            if (mark == '"')
            {
                return ReadField();
            }

            Malformed = !first;
        }

        if (mark == '}' && !Malformed)
        {
            _at++;
            Peek();
        }

        Malformed |= mark != '}' || _at != _text.Length - 1;
        return false;
    }

    /// <summary>The value as a whole number.</summary>
    public long Whole() => IsString ? NoNumber : Digits(Value);

    /// <summary>The value, which may have up to three decimals, times 1,000.</summary>
    public long Thousandths()
    {
        if (IsString || Value.Length > MostDigits)
        {
            return NoNumber;
        }

        long number = 0;
        int scale = 1000;
        bool decimals = false;
        foreach (char c in Value.ToCharArray())
        {
            if (c == '.' && !decimals && Value[0] != '.')
            {
                decimals = true;
            }
            else if (c is < '0' or > '9' || (scale == 1 && c != '0'))
            {
                return NoNumber;
            }
            else if (scale > 1)
            {
                number = (number * 10) + (c - '0');
                scale /= decimals ? 10 : 1;
            }
        }

        return decimals && Value[Value.Length - 1] == '.' ? NoNumber : number * scale;
    }

    /// <summary>The value as 0 or 1, for which false and true may stand.</summary>
    public long Flag()
    {
        if (IsString)
        {
            return NoNumber;
        }

        return Value == "1" || Value == "true" ? 1 : Value == "0" || Value == "false" ? 0 : NoNumber;
    }

    private bool ReadField()
    {
        string? key = ReadString();
        string? value = null;
        if (key is not null && key.Length != 0 && Peek() == ':')
        {
            _at++;
            IsString = Peek() == '"';
            value = IsString ? ReadString() : ReadWord();
        }

        Malformed = value is null;
        Key = key ?? "";
        Value = value ?? "";
        return !Malformed;
    }

    /// <summary>Passes white space, and gives the character after it.</summary>
    private char Peek()
    {
        char c;
        while ((c = _text[_at]) <= ' ' && c is ' ' or '\n' or '\r' or '\t')
        {
            _at++;
        }

        return c;
    }

    private string? ReadWord()
    {
        char[] text = _text;
        int start = _at;
        int at = start;
        for (char c; (c = text[at]) is (>= '-' and <= '9') or (>= 'a' and <= 'z') or '+' or 'E';)
        {
            at++;
        }

        _at = at;
        return at == start ? null : new string(text, start, at - start);
    }

    /// <summary>Reads from an opening quote to past the closing one. Escapes are undone in place.</summary>
    private string? ReadString()
    {
        char[] text = _text;
        int start = _at + 1;
        int at = start;
        for (char c; (c = text[at]) > '"' && c != '\\';)
        {
            at++;
        }

        int end = at;
        for (int c; (c = text[at++]) != '"'; text[end++] = (char)c)
        {
            if (c < ' ' || (c == '\\' && (c = JsonEscape.Read(text, ref at)) < 0))
            {
                return null;
            }
        }

        _at = at;
        return end == start ? "" : new string(text, start, end - start);
    }
}
