package org.virtloom.connection.web;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.WebAddress;

/** Requests to web servers, through the system's proxy. All of them block. */
public record Web(Environment environment) {
    private static final int PATIENCE_MILLIS = 30_000;
    private static final int MOST_REDIRECTS = 10;
    private static final int MOST_TEXT = 4 << 20;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    /** Follows redirects, but never from HTTPS to a connection that is not encrypted. */
    HttpURLConnection open(WebAddress first, Map<String, String> headers) throws IOException {
        URI url = URI.create(first.text());
        for (int hop = 0; hop <= MOST_REDIRECTS; hop++) {
            Proxies.Route route = new Proxies(environment).routeTo(url);
            HttpURLConnection connection = (HttpURLConnection) url.toURL().openConnection(route.proxy());
            connection.setAuthenticator(route.login());
            connection.setInstanceFollowRedirects(false);
            connection.setConnectTimeout(PATIENCE_MILLIS);
            connection.setReadTimeout(PATIENCE_MILLIS);
            connection.setRequestProperty("User-Agent", "Virtloom");
            connection.setRequestProperty("Accept", "*/*");
            headers.forEach(connection::setRequestProperty);
            if (!REDIRECTS.contains(connection.getResponseCode())) {
                return connection;
            }
            String location = Objects.requireNonNullElse(connection.getHeaderField("Location"), "");
            connection.disconnect();
            url = redirected(url, location);
        }
        throw new ExplainedException(Text.of("download.redirects", first.toString()), "");
    }

    /** A small file; empty when the server does not give it. */
    public Optional<String> text(WebAddress url) {
        try {
            HttpURLConnection connection = open(url, Map.of());
            try {
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK
                        ? Optional.of(
                                new String(connection.getInputStream().readNBytes(MOST_TEXT), StandardCharsets.UTF_8))
                        : Optional.empty();
            } finally {
                connection.disconnect();
            }
        } catch (IOException e) {
            throw explain(url, e);
        }
    }

    public boolean has(WebAddress url) {
        try {
            HttpURLConnection connection = open(url, Map.of("Range", "bytes=0-0"));
            int status = connection.getResponseCode();
            connection.disconnect();
            return status / 100 == 2;
        } catch (IOException e) {
            throw explain(url, e);
        }
    }

    static ExplainedException explain(WebAddress url, IOException failure) {
        Text cause = failure instanceof UnknownHostException
                ? Text.of("download.unknownHost", String.valueOf(failure.getMessage()))
                : Text.verbatim(String.valueOf(failure.getMessage()));
        return new ExplainedException(Text.of("download.failed", url.toString(), cause), failure.toString());
    }

    private static URI redirected(URI from, String location) {
        try {
            URI to = from.resolve(new URI(location.replace(" ", "%20")));
            if (to.getHost() != null
                    && (to.getScheme().equalsIgnoreCase("https")
                            || to.getScheme().equalsIgnoreCase(from.getScheme()))) {
                return to;
            }
        } catch (URISyntaxException e) {
            throw new ExplainedException(Text.of("download.badRedirect", from.toString(), location), e.toString());
        }
        throw new ExplainedException(Text.of("download.badRedirect", from.toString(), location), "");
    }
}
