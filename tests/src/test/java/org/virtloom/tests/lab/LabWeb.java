package org.virtloom.tests.lab;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** A web server on loopback that serves ranges, and can break a transfer off. It also answers as a proxy. */
public final class LabWeb implements AutoCloseable {
    /** Each request's address, with its range if it has one. */
    public final List<String> requests = new CopyOnWriteArrayList<>();

    private final Map<String, byte[]> files = new ConcurrentHashMap<>();
    private final Map<String, String> redirects = new ConcurrentHashMap<>();
    private final HttpServer server;
    private volatile int breakAt = Integer.MAX_VALUE;
    private volatile int breaksLeft;

    public LabWeb() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::answer);
        server.start();
    }

    public String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    public String serve(String path, byte[] content) {
        files.put(path, content);
        return url(path);
    }

    public String serve(String path, String content) {
        return serve(path, content.getBytes(StandardCharsets.UTF_8));
    }

    public String redirect(String path, String to) {
        redirects.put(path, to);
        return url(path);
    }

    /** The next {@code times} transfers are cut off at this offset in the file. */
    public void breakAt(int offset, int times) {
        breakAt = offset;
        breaksLeft = times;
    }

    public static String sha256(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        String range = exchange.getRequestHeaders().getFirst("Range");
        requests.add(exchange.getRequestURI() + (range == null ? "" : " " + range));
        try (exchange) {
            if (redirects.containsKey(path)) {
                exchange.getResponseHeaders().set("Location", redirects.get(path));
                exchange.sendResponseHeaders(302, -1);
            } else if (files.containsKey(path)) {
                send(exchange, files.get(path), range);
            } else {
                exchange.sendResponseHeaders(404, -1);
            }
        }
    }

    private void send(HttpExchange exchange, byte[] content, String range) throws IOException {
        String tag = "\"" + Arrays.hashCode(content) + "\"";
        boolean part = range != null && tag.equals(exchange.getRequestHeaders().getFirst("If-Range"));
        int from = part ? Integer.parseInt(range.replaceAll("\\D", "")) : 0;
        exchange.getResponseHeaders().set("ETag", tag);
        if (from >= content.length) {
            exchange.getResponseHeaders().set("Content-Range", "bytes */" + content.length);
            exchange.sendResponseHeaders(416, -1);
            return;
        }
        if (part) {
            exchange.getResponseHeaders()
                    .set("Content-Range", "bytes %d-%d/%d".formatted(from, content.length - 1, content.length));
        }
        exchange.sendResponseHeaders(part ? 206 : 200, content.length - from);
        boolean breaks = breaksLeft > 0 && breakAt < content.length;
        exchange.getResponseBody().write(content, from, (breaks ? breakAt : content.length) - from);
        exchange.getResponseBody().flush();
        if (breaks) {
            breaksLeft--;
            throw new IOException("broken off on purpose");
        }
    }
}
