namespace EcgEdge.Device;

/// <summary>Hands a message to the firmware. It may be called from any thread, and returns at once.</summary>
public delegate void MqttReceiver(string topic, string payload);
