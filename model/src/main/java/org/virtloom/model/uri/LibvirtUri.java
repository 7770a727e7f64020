package org.virtloom.model.uri;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Words;

/**
 * {@code driver[+transport]://[user@][host][:port]/[path][?parameters][#fragment]}, with escapes decoded.
 * An absent text part is empty and an absent port is 0.
 *
 * @param statedTransport the transport as written; see {@link #transport()} for the one in effect
 */
public record LibvirtUri(
        String driver,
        Optional<Transport> statedTransport,
        String user,
        String host,
        int port,
        String path,
        List<Parameter> parameters,
        String fragment) {

    /** One {@code name=value} pair of the query. */
    public record Parameter(String name, String value) {}

    /** Parameters for the client, which are not passed on to the daemon's driver. */
    private static final Set<String> CLIENT_PARAMETERS = Set.of(
            "name",
            "mode",
            "proxy",
            "socket",
            "netcat",
            "command",
            "keyfile",
            "no_verify",
            "no_tty",
            "pkipath",
            "tls_priority",
            "known_hosts",
            "known_hosts_verify",
            "sshauth",
            "auth",
            "authfile",
            "argv",
            "no_sanity");

    public LibvirtUri {
        parameters = List.copyOf(parameters);
    }

    public static LibvirtUri parse(String text) throws InputException {
        return UriParser.parse(text);
    }

    /** Reads a port number on its own. */
    public static int port(String digits) throws InputException {
        return UriParser.port(digits);
    }

    /** A URI without transport, host or parameters, such as {@code qemu:///system}. */
    public static LibvirtUri local(String driver, String path) {
        return new LibvirtUri(driver, Optional.empty(), "", "", 0, path, List.of(), "");
    }

    public Transport transport() {
        return statedTransport.orElse(host.isEmpty() ? Transport.UNIX : Transport.TLS);
    }

    /** Whether the in-process test driver answers; {@code test+tcp://} and its like go to a real daemon. */
    public boolean isBuiltIn() {
        return driver.equals("test") && statedTransport.isEmpty() && host.isEmpty();
    }

    /** Names are matched without regard to case and the last value counts, as in libvirt. */
    public Optional<String> parameter(String name) {
        return parameters.stream()
                .filter(parameter -> parameter.name().equalsIgnoreCase(name))
                .map(Parameter::value)
                .reduce((earlier, later) -> later);
    }

    /** Whether others on the network can read the traffic, or pose as the host. */
    public boolean isInsecure() {
        return transport() == Transport.TCP
                || (transport() != Transport.UNIX
                        && (isSet("no_verify")
                                || parameter("known_hosts_verify")
                                        .filter(mode -> !mode.equals("normal"))
                                        .isPresent()));
    }

    /** Whether a numeric switch such as {@code no_verify} is on. */
    public boolean isSet(String name) {
        return parameter(name)
                .filter(value -> value.matches("[+-]?0*[1-9][0-9]*"))
                .isPresent();
    }

    public Optional<RemoteMode> mode() {
        return parameter("mode").flatMap(word -> Words.constant(RemoteMode.class, word));
    }

    public Optional<RemoteProxy> proxy() {
        return parameter("proxy").flatMap(word -> Words.constant(RemoteProxy.class, word));
    }

    /** The name that the daemon is asked to open. Empty lets the daemon choose. */
    public String remoteName() {
        List<Parameter> forDriver = parameters.stream()
                .filter(parameter ->
                        !CLIENT_PARAMETERS.contains(parameter.name().toLowerCase(Locale.ROOT)))
                .toList();
        LibvirtUri stripped = new LibvirtUri(driver, Optional.empty(), "", "", 0, path, forDriver, fragment);
        return parameter("name").orElse(driver.equals("remote") ? "" : stripped.toString());
    }

    /** The URI with escapes wherever virsh needs them. */
    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(driver);
        statedTransport.ifPresent(transport -> text.append('+').append(Words.of(transport)));
        text.append("://");
        if (!user.isEmpty()) {
            text.append(PercentEncoding.encode(user, "")).append('@');
        }
        text.append(
                host.contains(":") ? "[" + PercentEncoding.encode(host, ":") + "]" : PercentEncoding.encode(host, ""));
        if (port != 0) {
            text.append(':').append(port);
        }
        text.append(PercentEncoding.encode(path, "/:@+,"));
        char separator = '?';
        for (Parameter parameter : parameters) {
            text.append(separator).append(PercentEncoding.encode(parameter.name(), ""));
            text.append('=').append(PercentEncoding.encode(parameter.value(), "/:@,"));
            separator = '&';
        }
        return fragment.isEmpty() ? text.toString() : text + "#" + PercentEncoding.encode(fragment, "/");
    }
}
