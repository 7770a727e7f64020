package org.virtloom.connection.operation.restore;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.transfer.HostFiles;
import org.virtloom.connection.operation.transfer.Transfer;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.media.Completeness;
import org.virtloom.model.media.ImageBytes;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.restore.DiskChain;
import org.virtloom.model.restore.Qcow2Header;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Reads the files of backups, on a host or on this computer, and verifies them. It never writes. */
final class BackupReader implements AutoCloseable {
    /** How thoroughly a file is verified. */
    enum Depth {
        /** Only its length and its header, which is quick. */
        HEADERS,
        TABLES,
        CHECKSUMS
    }

    /** How much is read at once. */
    static final int PIECE = 8 << 20;

    private final Steps steps;
    private final Optional<HostFiles> host;
    private final Map<DiskChain.Layer, Optional<Finding>> judged = new HashMap<>();
    private final Map<Backup.File, byte[]> read = new HashMap<>();

    /** {@code holder} is empty for this computer. */
    BackupReader(Steps steps, Optional<Host> holder) {
        this.steps = steps;
        host = holder.map(found -> new HostFiles(steps, found));
    }

    /** One blocker for each file of a backup that is missing or damaged. */
    List<Finding> damage(StoredBackup stored, Depth depth) {
        List<Finding> found = new ArrayList<>(damage(stored.chains(), depth));
        stored.attachments()
                .forEach(file -> judge(file, bytes -> keep(file, bytes)).ifPresent(found::add));
        return found;
    }

    /** A file that several chains share is read once, so all calls must ask for the same depth. */
    List<Finding> damage(List<DiskChain> chains, Depth depth) {
        List<Finding> found = new ArrayList<>();
        for (DiskChain chain : chains) {
            chain.lostManifest()
                    .ifPresent(name -> found.add(
                            Finding.of("file-missing", Verdict.BLOCKER, Text.of("restore.file.lostManifest", name))));
            chain.layers()
                    .forEach(layer -> judged.computeIfAbsent(
                                    layer, key -> judge(layer.file(), bytes -> examine(layer, bytes, depth)))
                            .ifPresent(found::add));
        }
        return found.stream().distinct().toList();
    }

    /** Stops the operation if there is any damage, and names each damaged file. */
    static void requireNo(List<Finding> damage) {
        if (!damage.isEmpty()) {
            throw new ExplainedException(
                    Text.sentences(damage.stream().map(Finding::text).toList()), "");
        }
    }

    /** The content of a small file that {@link #damage} has verified. */
    byte[] contentOf(Backup.File attachment) {
        return requireNonNull(read.get(attachment));
    }

    ImageBytes bytes(String path) {
        return find(path).orElseThrow(() -> new ExplainedException(Text.of("restore.file.missing", path), ""));
    }

    /** The virtual size of a chain, as the guest sees it. */
    long capacity(DiskChain chain) {
        try {
            return Qcow2Header.of(bytes(chain.top()).read(0, Qcow2Header.LENGTH))
                    .capacity();
        } catch (IOException e) {
            throw Transfer.explain(chain.top(), e);
        } catch (InputException e) {
            throw new ExplainedException(UserFiles.about(chain.top(), e.text()), "");
        }
    }

    /** Feeds the start of a file into a digest, and shows the progress. */
    static void digest(Steps steps, ImageBytes bytes, long length, MessageDigest into) throws IOException {
        Transfer transfer = new Transfer(steps);
        bytes.digest(length, into, done -> {
            steps.stopIfCancelled();
            transfer.report(done, length);
        });
    }

    /** Streams the bytes from an offset to the end. */
    static InputStream from(ImageBytes bytes, long start) {
        return new ImageBytes() {
            @Override
            public long length() {
                return bytes.length() - start;
            }

            @Override
            public byte[] read(long offset, int count) throws IOException {
                return bytes.read(start + offset, count);
            }
        }.stream(PIECE);
    }

    static MessageDigest sha256() {
        return Checksum.digest("SHA-256");
    }

    /** Whether a file matches its checksum, or has no recorded checksum. */
    static boolean matches(Backup.File file, byte[] computed) {
        return file.sha256().isEmpty() || HexFormat.of().formatHex(computed).equals(file.sha256());
    }

    @Override
    public void close() {
        host.ifPresent(HostFiles::close);
    }

    private interface Examination {
        void examine(ImageBytes bytes) throws IOException, InputException;
    }

    private Optional<Finding> judge(Backup.File file, Examination examination) {
        Text cause;
        try {
            Optional<ImageBytes> bytes = find(file.name());
            if (bytes.isEmpty()) {
                return Optional.of(
                        Finding.of("file-missing", Verdict.BLOCKER, Text.of("restore.file.missing", file.name())));
            }
            if (file.bytes() != DiskChain.UNKNOWN_LENGTH
                    && file.bytes() != bytes.get().length()) {
                throw new InputException(
                        Text.of("restore.file.length", bytes.get().length(), file.bytes()));
            }
            examination.examine(bytes.get());
            return Optional.empty();
        } catch (IOException e) {
            cause = UserFiles.cause(e);
        } catch (InputException e) {
            cause = e.text();
        } catch (CompletionException e) {
            if (!(Futures.unwrap(e) instanceof LibvirtException)) {
                throw e;
            }
            cause = Failures.of(e).cause();
        }
        return Optional.of(
                Finding.of("file-damaged", Verdict.BLOCKER, Text.of("restore.file.damaged", file.name(), cause)));
    }

    private void examine(DiskChain.Layer layer, ImageBytes bytes, Depth depth) throws IOException, InputException {
        Backup.File file = layer.file();
        steps.begin(Text.of("restore.step.checking", HostPaths.fileName(file.name())));
        String backing = Qcow2Header.of(bytes.read(0, Qcow2Header.LENGTH)).backing();
        if (!layer.base().orElse(backing).equals(backing)) {
            throw new InputException(
                    backing.isEmpty()
                            ? Text.of("restore.file.noBase")
                            : Text.of("restore.file.otherBase", backing.replaceAll("\\p{Cntrl}", "?")));
        }
        if (depth != Depth.HEADERS) {
            new Completeness(bytes).require("qcow2");
        }
        if (depth == Depth.CHECKSUMS && !file.sha256().isEmpty()) {
            MessageDigest digest = sha256();
            digest(steps, bytes, bytes.length(), digest);
            requireChecksum(file, digest.digest());
        }
    }

    private void keep(Backup.File file, ImageBytes bytes) throws IOException, InputException {
        if (bytes.length() > Backup.Attachment.MOST_BYTES) {
            throw new InputException(Text.of("restore.file.tooLarge"));
        }
        byte[] content = bytes.read(0, (int) bytes.length());
        requireChecksum(file, sha256().digest(content));
        // UEFI variables can be a qcow2 image too, which must not name a backing file.
        if (Qcow2Header.begins(content) && !Qcow2Header.of(content).backing().isEmpty()) {
            throw new InputException(Text.of("restore.file.badHeader"));
        }
        read.put(file, content);
    }

    private static void requireChecksum(Backup.File file, byte[] computed) throws InputException {
        if (!matches(file, computed)) {
            throw new InputException(Text.of("restore.file.checksum"));
        }
    }

    private Optional<ImageBytes> find(String path) {
        return host.isPresent() ? host.get().bytes(path) : LocalBackups.bytes(Path.of(path));
    }
}
