package org.virtloom.connection.web;

import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;

/** Finds the proxy for an address: from the usual environment variables, or else from the desktop's settings. */
record Proxies(Environment environment) {
    private static final int USUAL_PORT = 1080;

    /** A proxy, and the authenticator that answers its login requests. */
    record Route(Proxy proxy, Authenticator login) {}

    Route routeTo(URI url) {
        Optional<String> named = variable(url.getScheme() + "_proxy").or(() -> variable("all_proxy"));
        if (isExempt(url.getHost())) {
            return new Route(Proxy.NO_PROXY, loginOf(""));
        }
        if (named.isEmpty()) {
            // Java reads this when it first looks for a proxy.
            System.setProperty("java.net.useSystemProxies", "true");
            return new Route(ProxySelector.getDefault().select(url).get(0), loginOf(""));
        }
        URI proxy = parse(named.get());
        // Java otherwise sends no password to a proxy for an HTTPS address.
        System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
        return new Route(
                new Proxy(
                        proxy.getScheme().startsWith("socks") ? Proxy.Type.SOCKS : Proxy.Type.HTTP,
                        InetSocketAddress.createUnresolved(
                                proxy.getHost(), proxy.getPort() < 0 ? USUAL_PORT : proxy.getPort())),
                loginOf(Objects.requireNonNullElse(proxy.getUserInfo(), "")));
    }

    private boolean isExempt(String host) {
        String name = "." + host.toLowerCase(Locale.ROOT);
        return Stream.of(
                        variable("no_proxy").orElse("").toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .filter(entry -> !entry.isEmpty())
                .anyMatch(entry -> entry.equals("*") || name.endsWith("." + entry.replaceFirst("^\\*?\\.", "")));
    }

    private Optional<String> variable(String name) {
        return environment
                .variable(name.toLowerCase(Locale.ROOT))
                .or(() -> environment.variable(name.toUpperCase(Locale.ROOT)));
    }

    // The variable may hold a password, so the message does not quote it.
    private static URI parse(String text) {
        try {
            return new URI(text.contains("://") ? text.strip() : "http://" + text.strip()).parseServerAuthority();
        } catch (URISyntaxException e) {
            throw new ExplainedException(Text.of("download.badProxy"), "");
        }
    }

    private static Authenticator loginOf(String userAndPassword) {
        String[] parts = userAndPassword.split(":", 2);
        return new Authenticator() {
            @Override
            protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                return getRequestorType() == RequestorType.PROXY && parts.length == 2
                        ? new PasswordAuthentication(parts[0], parts[1].toCharArray())
                        : null;
            }
        };
    }
}
