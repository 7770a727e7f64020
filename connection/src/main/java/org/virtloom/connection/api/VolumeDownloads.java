package org.virtloom.connection.api;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Messages;

/** Copies volumes to sparse local files, in constant memory. A file gets its name only when it is complete. */
public record VolumeDownloads(Opener opener) {
    /** An existing file is replaced only with {@code replace}. Progress comes on any thread. */
    public VolumeTransfer<Path> download(
            String pool, String name, Path file, boolean replace, Consumer<Progress> progress) {
        return VolumeTransfer.start(file, progress, transfer -> {
            requireFree(file, replace);
            // Only its owner can read a temporary file, which suits a disk image.
            Path partial = Files.createTempFile(file.toAbsolutePath().getParent(), "virtloom-", ".part");
            try {
                try (RandomAccessFile out = new RandomAccessFile(partial.toFile(), "rw");
                        Driver driver = opener.open().join()) {
                    transfer.interruptibleBy(driver);
                    receive(transfer, driver, pool, name, out);
                }
                transfer.checkCancelled();
                requireFree(file, replace);
                return replace ? Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE) : Files.move(partial, file);
            } finally {
                Files.deleteIfExists(partial);
            }
        });
    }

    private static void requireFree(Path file, boolean replace) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !(replace && Files.isRegularFile(file))) {
            throw new ExplainedException(Messages.get("storage.fileExists", file), "");
        }
    }

    private static void receive(
            VolumeTransfer<Path> transfer, Driver driver, String pool, String name, RandomAccessFile out)
            throws IOException {
        Volumes volumes = new Volumes(driver);
        VolumeRef volume = volumes.lookUp(pool, name).join();
        long length = Futures.orElse(driver.call(new VolumeGetLength(volume)), LibvirtException::isUnsupported, 0L)
                .join();
        FileSink sink = new FileSink(out.getChannel(), done -> transfer.report(done, length));
        int flags = volumes.pool(pool).join().holdsFiles() ? VolumeTransfer.SPARSE : 0;
        driver.openStream(new VolumeDownload(volume, 0, flags), sink)
                .join()
                .ended()
                .join();
        out.setLength(sink.position);
    }

    /** It writes on the connection's own thread, so a slow disk slows the sender instead of filling the memory. */
    private static final class FileSink implements SparseSink {
        private final FileChannel out;
        private final LongConsumer progress;
        private long position;

        FileSink(FileChannel out, LongConsumer progress) {
            this.out = out;
            this.progress = progress;
        }

        @Override
        public void accept(byte[] data) {
            try {
                for (int at = 0; at < data.length; ) {
                    int start = VolumeTransfer.endOfRun(data, at, data.length, true);
                    at = VolumeTransfer.endOfRun(data, start, data.length, false);
                    ByteBuffer run = ByteBuffer.wrap(data, start, at - start);
                    while (run.hasRemaining()) {
                        out.write(run, position + run.position());
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            hole(data.length);
        }

        @Override
        public void hole(long length) {
            position += length;
            progress.accept(position);
        }
    }
}
