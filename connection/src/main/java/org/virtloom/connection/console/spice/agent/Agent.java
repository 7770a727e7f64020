package org.virtloom.connection.console.spice.agent;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/** The viewer's side of spice-vdagent, which runs in the guest: clipboard, resolution and files. */
public final class Agent implements SpiceSession.Listener {
    static final int LONGEST_CLIPBOARD = AgentPipe.LONGEST_MESSAGE - 1024;
    private static final int MONITORS = 2;
    private static final int FEATURES = 6;
    private static final int CLIPBOARD_LIMIT = 14;
    private static final int WITH_POSITIONS = 1;
    private static final int DEPTH = 32;
    private static final int OUR_FEATURES = AgentFeature.bits(
            AgentFeature.MOUSE,
            AgentFeature.MONITORS,
            AgentFeature.REPLIES,
            AgentFeature.CLIPBOARD,
            AgentFeature.SELECTIONS,
            AgentFeature.FILE_ERRORS);

    /** May be called on any thread. */
    public interface Listener {
        /** The set of available features has changed. */
        default void changed() {}

        default void textCopied(String text) {}

        default void pictureCopied(Picture picture) {}
        /** One feature has failed. The screen continues to work. */
        default void failed(Failure problem) {}
    }

    private final AgentPipe pipe;
    private final AgentClipboard clipboard;
    private final Listener listener;
    private final Map<Integer, FileUpload> uploads = new ConcurrentHashMap<>();
    private final AtomicInteger lastUpload = new AtomicInteger();
    private volatile boolean connected;
    private volatile int features;
    private volatile List<Area> monitors = List.of();

    /** {@code main} sends on the session's main channel. */
    public Agent(Consumer<Outgoing> main, Listener listener) {
        this.listener = listener;
        pipe = new AgentPipe(main);
        clipboard = new AgentClipboard(pipe, listener);
    }

    public boolean isPresent() {
        return connected;
    }

    public void offer(String text) {
        clipboard.offer(text);
    }

    public void offer(Picture picture) {
        clipboard.offer(picture);
    }

    /**
     * Requests this monitor layout. If the agent has not announced its capabilities yet, the request waits for them.
     */
    public void arrange(List<Area> wanted) {
        monitors = connected && features == 0 ? List.copyOf(wanted) : List.of();
        if (AgentFeature.MONITORS.isIn(features) && !wanted.isEmpty()) {
            Outgoing message = new Outgoing(MONITORS).s32(wanted.size()).s32(WITH_POSITIONS);
            wanted.forEach(area -> message.s32(area.height())
                    .s32(area.width())
                    .s32(DEPTH)
                    .s32(area.x())
                    .s32(area.y()));
            pipe.send(message);
        }
    }

    /**
     * Blocks until the guest has the file (true) or the job is cancelled (false). {@code progress} gets the bytes sent.
     */
    boolean upload(Path file, Job<?> job, LongConsumer progress) throws IOException {
        int id = lastUpload.incrementAndGet();
        FileUpload upload = new FileUpload(pipe, id);
        uploads.put(id, upload);
        try {
            if (!isPresent()) {
                throw new ExplainedException(Text.of("sharing.files.noAgent"), "");
            }
            if (AgentFeature.NO_FILES.isIn(features)) {
                throw new ExplainedException(Text.of("sharing.files.disabled"), "");
            }
            job.onCancel(upload::cancel);
            return upload.run(file, progress);
        } finally {
            uploads.remove(id);
        }
    }

    @Override
    public void agentConnected(int tokens) {
        agentDisconnected();
        connected = true;
        pipe.start(tokens);
        introduce(true);
        listener.changed();
    }

    @Override
    public void agentDisconnected() {
        connected = false;
        features = 0;
        clipboard.agentCan(0);
        pipe.stop();
        uploads.values().forEach(upload -> upload.fail(Text.of("sharing.files.lost")));
        listener.changed();
    }

    @Override
    public void agentTokens(int tokens) {
        pipe.grant(tokens);
    }

    // This data comes from the guest, so invalid data must not close the display.
    @Override
    public void agentData(Incoming piece) {
        try {
            for (Incoming message : connected ? pipe.receive(piece) : List.<Incoming>of()) {
                received(message);
                if (pipe.isClogged()) {
                    throw new WireException("the agent asks for more than it reads");
                }
            }
        } catch (IOException e) {
            agentDisconnected();
            listener.failed(new Failure(Text.of("sharing.agent.garbled"), String.valueOf(e.getMessage())));
        }
    }

    private void received(Incoming message) throws IOException {
        switch (message.type()) {
            case FEATURES -> met(message.s32() != 0, message.s32());
            case AgentClipboard.DATA, AgentClipboard.GRAB, AgentClipboard.REQUEST -> clipboard.received(message);
            case FileUpload.STATUS -> {
                FileUpload upload = uploads.get(message.s32());
                if (upload != null) {
                    upload.status(message.s32());
                }
            }
            default -> {
                // The other messages confirm a resolution, or release a clipboard that we have already copied.
            }
        }
    }

    private void met(boolean wantsOurs, int theirs) {
        if (wantsOurs) {
            introduce(false);
        }
        features = theirs;
        if (AgentFeature.CLIPBOARD_LIMIT.isIn(theirs)) {
            pipe.send(new Outgoing(CLIPBOARD_LIMIT).s32(LONGEST_CLIPBOARD));
        }
        clipboard.agentCan(theirs);
        arrange(monitors);
    }

    private void introduce(boolean wantTheirs) {
        pipe.send(new Outgoing(FEATURES).s32(wantTheirs ? 1 : 0).s32(OUR_FEATURES));
    }
}
