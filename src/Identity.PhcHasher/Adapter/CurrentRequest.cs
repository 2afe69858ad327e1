using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;

namespace Identity.PhcHasher.Adapter;

internal sealed record ClientSelector(Func<HttpContext, string?> Select);

/// <summary>The request behind a call. Each member is null outside a request, or if the request cannot say.</summary>
internal sealed class CurrentRequest(Extra extra, IHttpContextAccessor? http = null, ClientSelector? selector = null)
{
    private const int NetworkBytes = 8;

    public bool Exists => Read(request => request) is not null;

    public IServiceProvider? Services => Read(request => request.RequestServices);

    public CancellationToken? Aborted => Read<CancellationToken?>(request => request.RequestAborted);

    /// <summary>Names the client, so that the queue can serve clients in turn.</summary>
    public string? Client() => Read(request =>
        // The prefix keeps a chosen key from ever being another client's address.
        selector?.Select(request) is { } key ? "key " + key : KeyOf(request.Connection.RemoteIpAddress));

    // One IPv6 subscriber has a whole /64.
    private static string? KeyOf(IPAddress? address) => address switch
    {
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4().ToString(),
        { AddressFamily: AddressFamily.InterNetworkV6 } =>
            Convert.ToHexString(address.GetAddressBytes(), 0, NetworkBytes),
        _ => address?.ToString(),
    };

    private T? Read<T>(Func<HttpContext, T> read) =>
        extra.Try(() => http?.HttpContext is { } request ? read(request) : default, default);
}
