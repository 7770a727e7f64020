package org.virtloom.connection.console.spice.agent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Optional;
import org.virtloom.connection.console.display.Pictures;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Picture;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** The clipboard that is shared with the agent. The guest can ask only for what was last offered to it. */
final class AgentClipboard {
    static final int DATA = 4;
    static final int GRAB = 7;
    static final int REQUEST = 8;
    private static final int NOTHING = 0;
    private static final int TEXT = 1;
    private static final int PNG = 2;
    private static final int MAIN_SELECTION = 0;

    private interface Content {
        byte[] bytes() throws IOException;
    }

    private record Offer(int format, Content content) {}

    private final AgentPipe pipe;
    private final Agent.Listener listener;
    private volatile int features;
    private volatile Optional<Offer> offer = Optional.empty();
    private volatile boolean asked;

    AgentClipboard(AgentPipe pipe, Agent.Listener listener) {
        this.pipe = pipe;
        this.listener = listener;
    }

    /** Tells an agent that has just started about the clipboard text that was offered earlier. */
    void agentCan(int bits) {
        features = bits;
        announce();
    }

    void offer(String text) {
        offer = Optional.of(new Offer(TEXT, () -> {
            String plain = text.replace("\r\n", "\n");
            return (AgentFeature.CRLF.isIn(features) ? plain.replace("\n", "\r\n") : plain).getBytes(UTF_8);
        }));
        announce();
    }

    void offer(Picture picture) {
        offer = Optional.of(new Offer(PNG, () -> Pictures.toPngWithAlpha(picture)));
        announce();
    }

    void received(Incoming message) throws IOException {
        int selection = AgentFeature.SELECTIONS.isIn(features) ? message.s32() & 0xff : MAIN_SELECTION;
        if (message.type() == REQUEST) {
            answer(selection, message.s32());
        } else if (selection == MAIN_SELECTION && message.type() == GRAB) {
            fetch(message);
        } else if (selection == MAIN_SELECTION && asked) {
            take(message.s32(), message.bytes(message.remaining()));
        }
    }

    private void announce() {
        asked = false;
        offer.filter(unused -> AgentFeature.CLIPBOARD.isIn(features))
                .ifPresent(offered -> pipe.send(message(GRAB, MAIN_SELECTION).s32(offered.format())));
    }

    // Always answer, because a program in the guest is waiting.
    private void answer(int selection, int format) throws IOException {
        Optional<Offer> matching = offer.filter(offered -> selection == MAIN_SELECTION && offered.format() == format);
        byte[] bytes = matching.isPresent() ? matching.get().content().bytes() : new byte[0];
        boolean fits = bytes.length <= Agent.LONGEST_CLIPBOARD;
        if (!fits) {
            listener.failed(new Failure(Text.of("sharing.clipboard.tooLarge", new Size(Agent.LONGEST_CLIPBOARD)), ""));
        }
        pipe.send(
                matching.isPresent() && fits
                        ? message(DATA, selection).s32(format).bytes(bytes)
                        : message(DATA, selection).s32(NOTHING));
    }

    // JavaFX cannot provide clipboard content on demand, so it is fetched immediately.
    private void fetch(Incoming formats) throws WireException {
        offer = Optional.empty();
        int best = NOTHING;
        while (formats.remaining() > 0) {
            int format = formats.s32();
            if (format == TEXT || (format == PNG && best == NOTHING)) {
                best = format;
            }
        }
        asked = best != NOTHING;
        if (asked) {
            pipe.send(message(REQUEST, MAIN_SELECTION).s32(best));
        }
    }

    private void take(int format, byte[] bytes) {
        if (format == TEXT && bytes.length > 0) {
            String text = new String(bytes, UTF_8).replace("\0", "");
            listener.textCopied(AgentFeature.CRLF.isIn(features) ? text.replace("\r\n", "\n") : text);
        } else if (format == PNG && bytes.length > 0) {
            try {
                listener.pictureCopied(Pictures.readWithAlpha(bytes));
            } catch (ExplainedException e) {
                listener.failed(new Failure(Text.of("sharing.clipboard.badPicture"), e.detail()));
            }
        }
    }

    private Outgoing message(int type, int selection) {
        Outgoing message = new Outgoing(type);
        return AgentFeature.SELECTIONS.isIn(features) ? message.s32(selection) : message;
    }
}
