package org.virtloom.connection.api.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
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
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.job.Progress;
import org.virtloom.model.text.Text;

/** Copies volumes to sparse local files, in constant memory. A file gets its name only when it is complete. */
public record VolumeDownloads(Opener opener) {
    /** An existing file is replaced only with {@code replace}. Progress comes on any thread. */
    public VolumeTransfer<Path> download(
            String pool, String name, Path file, boolean replace, Consumer<Progress> progress) {
        return VolumeTransfer.start(file, progress, transfer -> {
            requireFree(file, replace);
            // A disk image is for its owner alone.
            try (DraftFile draft = DraftFile.privateFor(file)) {
                long length;
                try (Driver driver = opener.open().join()) {
                    transfer.interruptibleBy(driver);
                    length = receive(transfer, driver, pool, name, draft.channel());
                }
                draft.finish(length);
                transfer.checkCancelled();
                requireFree(file, replace);
                draft.publish(replace);
                return file;
            }
        });
    }

    private static void requireFree(Path file, boolean replace) {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !(replace && Files.isRegularFile(file))) {
            throw new ExplainedException(Text.of("storage.fileExists", file), "");
        }
    }

    /** Returns the length of what has arrived. */
    private static long receive(VolumeTransfer<Path> transfer, Driver driver, String pool, String name, FileChannel out)
            throws IOException {
        Volumes volumes = new Volumes(driver);
        VolumeRef volume = volumes.lookUp(pool, name).join();
        long length = lengthOf(driver, volume);
        FileSink sink = new FileSink(out, done -> transfer.report(done, length));
        int flags = volumes.pool(pool).join().holdsFiles() ? VolumeTransfer.SPARSE : 0;
        driver.openStream(new VolumeDownload(volume, 0, flags), sink)
                .join()
                .ended()
                .join();
        // A volume that is in use may have shrunk meanwhile.
        if (sink.position < length && sink.position < lengthOf(driver, volume)) {
            throw new ExplainedException(Text.of("storage.downloadShort", sink.position, length, name), "");
        }
        // A hole at the end has not made the file any longer.
        if (out.size() < sink.position) {
            out.write(ByteBuffer.allocate(1), sink.position - 1);
        }
        return sink.position;
    }

    /** It is 0 where the host cannot tell. */
    private static long lengthOf(Driver driver, VolumeRef volume) {
        return Futures.orElse(driver.call(new VolumeGetLength(volume)), LibvirtException::isUnsupported, 0L)
                .join();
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
