package org.virtloom.model.uri;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;

/** Parses libvirt URIs. {@code java.net.URI} rejects host names with underscores and paths with spaces. */
final class UriParser {
    private static final Pattern PARTS = Pattern.compile(
            "(?<driver>[A-Za-z][A-Za-z0-9.-]*)(?:\\+(?<transport>[^:/]*))?:(?=/)(?://(?<authority>[^/?#]*))?"
                    + "(?<path>[^?#]*)(?:\\?(?<query>[^#]*))?(?:#(?<fragment>.*))?",
            Pattern.DOTALL);
    private static final Pattern HOST_AND_PORT = Pattern.compile(
            "(?:\\[(?<address>[0-9A-Fa-f.]*:[0-9A-Fa-f:.]*)(?:%(?:25)?(?<zone>[\\w.-]+))?\\]|(?<name>[^\\[\\]:]*))(?::(?<port>[^:]*))?");
    private static final Pattern HOST_NAME = Pattern.compile("|[\\p{L}\\p{N}_][\\p{L}\\p{N}_.~-]*");
    private static final int HIGHEST_PORT = 65_535;

    private UriParser() {}

    static LibvirtUri parse(String text) throws InputException {
        Matcher parts = PARTS.matcher(text.strip());
        if (!parts.matches()) {
            throw new InputException(Text.of("uri.notAUri", text.strip()));
        }
        String authority = group(parts, "authority");
        int at = authority.lastIndexOf('@');
        String userInfo = authority.substring(0, Math.max(at, 0));
        if (userInfo.contains(":")) {
            throw new InputException(Text.of("uri.password"));
        }
        Matcher hostAndPort = HOST_AND_PORT.matcher(authority.substring(at + 1));
        if (!hostAndPort.matches()) {
            throw new InputException(Text.of("uri.badAddress", authority.substring(at + 1)));
        }
        LibvirtUri uri = new LibvirtUri(
                group(parts, "driver").toLowerCase(Locale.ROOT),
                transport(parts.group("transport")),
                PercentEncoding.decode(userInfo),
                host(hostAndPort),
                port(group(hostAndPort, "port")),
                PercentEncoding.decode(group(parts, "path")),
                parameters(group(parts, "query")),
                PercentEncoding.decode(group(parts, "fragment")));
        check(uri);
        return uri;
    }

    private static Optional<Transport> transport(@Nullable String word) throws InputException {
        if (word == null) {
            return Optional.empty();
        }
        return Optional.of(Words.constant(Transport.class, word.toLowerCase(Locale.ROOT))
                .orElseThrow(
                        () -> new InputException(Text.of("uri.badTransport", word, Words.choices(Transport.class)))));
    }

    private static String host(Matcher hostAndPort) throws InputException {
        String address = group(hostAndPort, "address");
        if (!address.isEmpty()) {
            String zone = group(hostAndPort, "zone");
            return zone.isEmpty() ? address : address + "%" + zone;
        }
        String name = PercentEncoding.decode(group(hostAndPort, "name"));
        if (!HOST_NAME.matcher(name).matches()) {
            throw new InputException(Text.of("uri.badHost", name));
        }
        return name;
    }

    static int port(String digits) throws InputException {
        if (digits.isEmpty()) {
            return 0;
        }
        if (!digits.matches("[0-9]{1,9}") || Integer.parseInt(digits) > HIGHEST_PORT) {
            throw new InputException(Text.of("uri.badPort", digits));
        }
        return Integer.parseInt(digits);
    }

    private static List<LibvirtUri.Parameter> parameters(String query) throws InputException {
        // As in libvirt, a semicolon separates only where no ampersand follows it.
        int lastAmpersand = query.lastIndexOf('&') + 1;
        String separated = query.substring(0, lastAmpersand)
                + query.substring(lastAmpersand).replace(';', '&');
        List<LibvirtUri.Parameter> parameters = new ArrayList<>();
        for (String pair : separated.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (!sides[0].isEmpty()) {
                parameters.add(new LibvirtUri.Parameter(
                        PercentEncoding.decode(sides[0]), sides.length == 2 ? PercentEncoding.decode(sides[1]) : ""));
            }
        }
        return parameters;
    }

    private static void check(LibvirtUri uri) throws InputException {
        if (uri.transport() == Transport.UNIX && !uri.host().isEmpty()) {
            throw new InputException(Text.of("uri.unixWithHost", uri.host()));
        }
        checkChoice(uri, "mode", RemoteMode.class);
        checkChoice(uri, "proxy", RemoteProxy.class);
    }

    private static <E extends Enum<E>> void checkChoice(LibvirtUri uri, String name, Class<E> type)
            throws InputException {
        Optional<String> word = uri.parameter(name);
        if (word.isPresent() && Words.constant(type, word.get()).isEmpty()) {
            throw new InputException(Text.of("uri.badChoice", name, word.get(), Words.choices(type)));
        }
    }

    private static String group(Matcher matcher, String name) {
        return requireNonNullElse(matcher.group(name), "");
    }
}
