using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;

namespace Identity.PhcHasher.DependencyInjection;

internal sealed record ClientSelector(Func<HttpContext, string?> Select);

/// <summary>Names the client of the current request, so that the queue can serve clients in turn.</summary>
internal sealed class RequestClient(IHttpContextAccessor? http = null, ClientSelector? selector = null)
{
    private const int NetworkBytes = 8;

    /// <summary>Null outside a request.</summary>
    public string? Current() => http?.HttpContext is not { } request ? null

        // The prefix keeps a chosen key from ever being another client's address.
        : selector?.Select(request) is { } key ? "key " + key
        : KeyOf(request.Connection.RemoteIpAddress);

    // One IPv6 subscriber has a whole /64.
    private static string? KeyOf(IPAddress? address) =>
        address is { IsIPv4MappedToIPv6: true } ? address.MapToIPv4().ToString()
        : address is { AddressFamily: AddressFamily.InterNetworkV6 }
            ? Convert.ToHexString(address.GetAddressBytes(), 0, NetworkBytes)
        : address?.ToString();
}
