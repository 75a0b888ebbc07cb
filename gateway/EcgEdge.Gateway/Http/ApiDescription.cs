using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace EcgEdge.Gateway.Http;

/// <summary>What the OpenAPI document says beyond what the routes say of themselves.</summary>
internal static class ApiDescription
{
    public static IServiceCollection Services() =>
        new ServiceCollection().AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo
            {
                Title = "EcgEdge gateway",
                Version = "1",
                Description = "Stored beats, events and waveform. The keys inside state, status, beat and alarm are those of the MQTT messages. "
                    + "EcgEdge is no medical device.",
            };
            document.AddComponent<IOpenApiSecurityScheme>("basic", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "basic" });
            document.Security = [new() { [new OpenApiSecuritySchemeReference("basic", document)] = [] }];
            return Task.CompletedTask;
        }));
}
