package org.virtloom.connection.web;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.WebAddress;

/**
 * A download in this computer's cache, which a later attempt can resume. A file beside it holds the server's
 * Last-Modified or ETag value, which identifies the version that is being downloaded.
 */
public final class PartialFile implements AutoCloseable {
    /** The number is the version of this layout. */
    private static final String FOLDER = "downloads-1";

    private static final int BUFFER = 256 << 10;
    private static final int NOT_SATISFIABLE = 416;

    /** Receives the progress, and can cancel by throwing. The total is 0 while it is not known. */
    public interface Watcher {
        void at(long done, long total);
    }

    /** The transfer was interrupted, and can be resumed. */
    public static final class Interrupted extends IOException {
        private static final long serialVersionUID = 1;

        private Interrupted(IOException cause) {
            super(cause.getMessage(), cause);
        }
    }

    private final Web web;
    private final WebAddress url;
    private final Path file;
    private final Path versionFile;
    // The lock is on the version file, because closing any channel to a file releases that file's locks.
    private final FileChannel version;

    public PartialFile(Web web, WebAddress url, String name) throws IOException {
        this.web = web;
        this.url = url;
        file = pathOf(web.environment(), name);
        versionFile = file.resolveSibling(name + ".version");
        Files.createDirectories(folder(web.environment()));
        version = FileChannel.open(
                versionFile, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        if (!lock()) {
            version.close();
            throw new ExplainedException(Text.of("download.underWay", url.toString()), "");
        }
    }

    /** Whether a download of this name was begun, and has not reached a pool. */
    public static boolean exists(Environment environment, String name) {
        return Files.exists(pathOf(environment, name));
    }

    public Path path() {
        return file;
    }

    public long length() {
        return file.toFile().length();
    }

    /** Downloads the missing part. It starts again if the server cannot resume, or has a different version by now. */
    public void complete(Watcher watcher) throws IOException {
        String known = new String(Channels.newInputStream(version.position(0)).readAllBytes(), StandardCharsets.UTF_8);
        long have = known.isEmpty() ? 0 : length();
        HttpURLConnection connection =
                connect(have == 0 ? Map.of() : Map.of("Range", "bytes=" + have + "-", "If-Range", known));
        try {
            int status = connection.getResponseCode();
            String range = Objects.requireNonNullElse(connection.getHeaderField("Content-Range"), "");
            if (status == HttpURLConnection.HTTP_OK) {
                // Delete the old data before storing the new version, so that the two never disagree.
                Files.write(file, new byte[0]);
                setVersion(versionIn(connection));
                append(connection, 0, watcher);
            } else if (status == HttpURLConnection.HTTP_PARTIAL
                    && range.startsWith("bytes " + have + "-")
                    && have > 0) {
                append(connection, have, watcher);
            } else if (have == 0 || (status != NOT_SATISFIABLE && status != HttpURLConnection.HTTP_PARTIAL)) {
                throw new ExplainedException(
                        Text.of(
                                "download.refused",
                                url.toString(),
                                status,
                                Objects.requireNonNullElse(connection.getResponseMessage(), "")),
                        "");
            } else if (!range.equals("bytes */" + have)) {
                setVersion("");
                complete(watcher);
            }
        } finally {
            connection.disconnect();
        }
    }

    public String checksum(String algorithm, Watcher watcher) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            byte[] buffer = new byte[BUFFER];
            long total = length();
            long done = 0;
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                digest.update(buffer, 0, read);
                done += read;
                watcher.at(done, total);
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    public void delete() throws IOException {
        Files.deleteIfExists(file);
    }

    @Override
    public void close() throws IOException {
        version.close();
        if (!Files.exists(file)) {
            Files.deleteIfExists(versionFile);
        }
    }

    private HttpURLConnection connect(Map<String, String> headers) {
        try {
            return web.open(url, headers);
        } catch (IOException e) {
            throw Web.explain(url, e);
        }
    }

    private void append(HttpURLConnection connection, long from, Watcher watcher) throws IOException {
        long total = connection.getContentLengthLong() < 0 ? 0 : from + connection.getContentLengthLong();
        long done = from;
        InputStream in = connection.getInputStream();
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
            byte[] buffer = new byte[BUFFER];
            for (int read = read(in, buffer); read >= 0; read = read(in, buffer)) {
                out.write(buffer, 0, read);
                done += read;
                watcher.at(done, total);
            }
        }
        if (done < total) {
            throw new Interrupted(new EOFException());
        }
    }

    private static int read(InputStream in, byte[] buffer) throws Interrupted {
        try {
            return in.read(buffer);
        } catch (IOException e) {
            throw new Interrupted(e);
        }
    }

    // Mirrors agree on Last-Modified more often than on ETag, and a weak ETag cannot be used with If-Range.
    private static String versionIn(HttpURLConnection connection) {
        return Stream.of("Last-Modified", "ETag")
                .map(connection::getHeaderField)
                .filter(mark -> mark != null && !mark.startsWith("W/"))
                .findFirst()
                .orElse("");
    }

    private void setVersion(String mark) throws IOException {
        version.truncate(0).write(ByteBuffer.wrap(mark.getBytes(StandardCharsets.UTF_8)), 0);
    }

    private boolean lock() throws IOException {
        try {
            return version.tryLock() != null;
        } catch (OverlappingFileLockException ours) {
            return false;
        }
    }

    private static Path folder(Environment environment) {
        return AppFolders.of(environment).cache().resolve(FOLDER);
    }

    private static Path pathOf(Environment environment, String name) {
        return folder(environment).resolve(name);
    }
}
