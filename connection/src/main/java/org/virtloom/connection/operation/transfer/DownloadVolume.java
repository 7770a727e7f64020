package org.virtloom.connection.operation.transfer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDownload;
import org.virtloom.connection.calls.VolumeGetLength;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.driver.SparseSink;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.storage.VolumeChecks;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/**
 * Copies a volume to a sparse local file, in constant memory. The file gets its name only when it is complete.
 *
 * @param replace whether a file that exists may be replaced
 */
public record DownloadVolume(Host host, Volume volume, Path file, boolean replace) implements Operation<Pool, Path> {

    public static final String IN_USE = "volume-in-use";

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("storage.downloadJob", volume.name()),
                List.of(VolumeChecks.command("vol-download", volume, "--file", file.toString(), "--sparse")));
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Pool> inspect(Steps steps) {
        Transfer.requireFree(steps, file, replace);
        VolumeChecks checks = new VolumeChecks(steps);
        Pool pool = checks.poolThatCan(volume.pool(), VolumeAction.TRANSFER);
        Volume now = checks.volume(volume);
        List<String> writers = checks.writers(now);
        List<Finding> findings = new ArrayList<>();
        if (!writers.isEmpty()) {
            findings.add(Finding.of(IN_USE, Verdict.WARNING, Text.of("storage.downloadLive", Listing.of(writers))));
        }
        if (!now.backing().isEmpty()) {
            findings.add(
                    Finding.of("base-not-included", Verdict.NOTE, Text.of("storage.downloadOverlay", now.backing())));
        }
        return Checked.of(pool, findings);
    }

    @Override
    public Outcome<Path> perform(Steps steps, Pool pool) {
        steps.offerCancel("cancel-transfer");
        steps.job().setQuitWarning(Text.of("storage.downloadQuit"));
        Transfer.save(steps, file, replace, out -> receive(steps, pool, out));
        return Outcome.succeeded(Text.of("storage.downloaded", file), file);
    }

    /** Returns the length of what has arrived. */
    private long receive(Steps steps, Pool pool, FileChannel out) throws IOException {
        VolumeRef ref =
                new Volumes(steps.driver()).lookUp(volume.pool(), volume.name()).join();
        long length = lengthOf(steps, ref);
        Transfer transfer = new Transfer(steps);
        FileSink sink = new FileSink(out, done -> transfer.report(done, length));
        transfer.receive(new VolumeDownload(ref, 0, 0, pool.holdsFiles() ? Transfer.SPARSE : 0), sink);
        // A volume that is in use may have shrunk meanwhile.
        if (sink.position < length && sink.position < lengthOf(steps, ref)) {
            throw new ExplainedException(Text.of("storage.downloadShort", sink.position, length, volume.name()), "");
        }
        // A hole at the end does not extend the file, so write its last byte.
        if (out.size() < sink.position) {
            out.write(ByteBuffer.allocate(1), sink.position - 1);
        }
        return sink.position;
    }

    /** It is 0 where the host cannot tell. */
    private static long lengthOf(Steps steps, VolumeRef volume) {
        return Futures.orElse(steps.driver().call(new VolumeGetLength(volume)), LibvirtException::isUnsupported, 0L)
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
                    int start = Transfer.endOfRun(data, at, data.length, true);
                    at = Transfer.endOfRun(data, start, data.length, false);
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
