package org.virtloom.connection.console.spice.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.text.Text;

/** Uploads one file to the agent. Only one chunk is in memory at a time. */
final class FileUpload {
    static final int STATUS = 11;
    private static final int START = 10;
    private static final int DATA = 12;
    private static final int CHUNK_BYTES = 64 << 10;
    private static final int GO_ON = 0;
    private static final int CANCELLED = 1;
    private static final int SUCCEEDED = 3;
    private static final int NO_SPACE = 4;
    private static final int LOCKED = 5;
    private static final int NO_SESSION = 6;
    private static final int DISABLED = 7;

    private final AgentPipe pipe;
    private final int id;
    private final CompletableFuture<Done> accepted = new CompletableFuture<>();
    private final CompletableFuture<Boolean> arrived = new CompletableFuture<>();

    FileUpload(AgentPipe pipe, int id) {
        this.pipe = pipe;
        this.id = id;
    }

    /** Returns true if the file has arrived, and false if the upload was cancelled. */
    boolean run(Path file, LongConsumer progress) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            long size = Files.size(file);
            pipe.send(new Outgoing(START)
                    .s32(id)
                    .bytes(("[vdagent-file-xfer]\nname=" + escaped(String.valueOf(file.getFileName())) + "\nsize="
                                    + size + "\n\0")
                            .getBytes(UTF_8)));
            await(accepted);
            // Even an empty file takes one chunk.
            long done = 0;
            for (boolean more = true; more && !arrived.isDone(); more = done < size) {
                int count = (int) Math.min(CHUNK_BYTES, size - done);
                byte[] chunk = in.readNBytes(count);
                if (chunk.length < count) {
                    throw new ExplainedException(Text.of("sharing.files.shrank"), "");
                }
                CompletableFuture<Done> sent = new CompletableFuture<>();
                pipe.send(new Outgoing(DATA).s32(id).s64(count).bytes(chunk), sent);
                await(sent);
                done += count;
                progress.accept(done);
            }
            return arrived.join();
        } finally {
            // The agent then deletes what it has of the file.
            if (!arrived.isCompletedExceptionally() && !arrived.getNow(false)) {
                pipe.send(new Outgoing(STATUS).s32(id).s32(CANCELLED));
            }
        }
    }

    void status(int status) {
        switch (status) {
            case GO_ON -> accepted.complete(Done.DONE);
            case SUCCEEDED -> arrived.complete(true);
            case NO_SPACE -> fail(Text.of("sharing.files.noSpace"));
            case LOCKED, NO_SESSION -> fail(Text.of("sharing.files.noSession"));
            // SPICE's server cancels a transfer that the machine's configuration forbids.
            case DISABLED, CANCELLED -> fail(Text.of("sharing.files.disabled"));
            default -> fail(Text.of("sharing.files.refused"));
        }
    }

    void cancel() {
        arrived.complete(false);
    }

    void fail(Text why) {
        arrived.completeExceptionally(new ExplainedException(why, ""));
    }

    private void await(CompletableFuture<Done> step) {
        CompletableFuture.anyOf(step, arrived).join();
    }

    // GLib's key file syntax.
    private static String escaped(String name) {
        return name.replace("\\", "\\\\")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\t", "\\t")
                .replace(" ", "\\s");
    }
}
