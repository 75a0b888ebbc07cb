namespace EcgEdge.Records;

/// <summary>Bad arguments or input, which the user can put right. The message is one line that says where and how.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
