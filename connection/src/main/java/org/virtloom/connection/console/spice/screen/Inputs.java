package org.virtloom.connection.console.spice.screen;

import java.util.Optional;
import java.util.function.Consumer;
import org.virtloom.connection.console.spice.Incoming;
import org.virtloom.connection.console.spice.Outgoing;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.LockKey;

/** The guest's keyboard and mouse. While the server lags behind, movements are merged rather than queued. */
final class Inputs implements SpiceChannel.Handler {
    private static final int KEY_DOWN = 101;
    private static final int KEY_UP = 102;
    private static final int SET_LOCKS = 103;
    private static final int MOTION = 111;
    private static final int POSITION = 112;
    private static final int PRESS = 113;
    private static final int RELEASE = 114;
    private static final int INIT = 101;
    private static final int LOCKS = 102;
    private static final int MOTION_ACK = 111;
    private static final int MOVES_PER_ACK = 4;
    private static final int MOST_MOVES = 2 * MOVES_PER_ACK;
    private static final int EXTENDED = 0x80;
    private static final int PREFIX = 0xe0;
    private static final int RELEASED = 0x80;
    // Left, middle, right, and the wheel up and down. SPICE has no horizontal wheel.
    private static final int BUTTONS = 5;
    private static final int HELD = 7;
    private Consumer<Outgoing> out = message -> {};
    private Optional<Outgoing> position = Optional.empty();
    private int right;
    private int down;
    private int buttons;
    private int unacknowledged;
    private int locks;

    @Override
    public synchronized void linked(SpiceChannel channel) {
        out = channel::send;
        unacknowledged = 0;
    }

    @Override
    public synchronized void received(Incoming message) throws WireException {
        if (message.type() == INIT || message.type() == LOCKS) {
            locks = message.u16();
        } else if (message.type() == MOTION_ACK) {
            unacknowledged = Math.max(0, unacknowledged - MOVES_PER_ACK);
            sendMove();
        }
    }

    synchronized void key(Key key, boolean pressed) {
        if (key.code() != 0) {
            int code = (key.code() & ~EXTENDED) | (pressed ? 0 : RELEASED);
            out.accept(new Outgoing(pressed ? KEY_DOWN : KEY_UP)
                    .s32((key.code() & EXTENDED) == 0 ? code : code << 8 | PREFIX));
        }
    }
    /** The server presses the lock key if the guest's keyboard LED has a different state. */
    synchronized void lock(LockKey key, boolean on) {
        int bit = key == LockKey.CAPS ? 4 : 2;
        if (((locks & bit) != 0) != on) {
            locks ^= bit;
            out.accept(new Outgoing(SET_LOCKS).u16(locks));
        }
    }

    synchronized void pointAt(int pressed, int x, int y, int monitor) {
        position = Optional.of(
                new Outgoing(POSITION).s32(x).s32(y).u16(buttons & HELD).u8(monitor));
        moved(pressed);
    }

    synchronized void moveBy(int pressed, int moreRight, int moreDown) {
        right += moreRight;
        down += moreDown;
        moved(pressed);
    }
    // A click must happen at the current position, so any pending movement is sent with it.
    private void moved(int pressed) {
        if (unacknowledged < MOST_MOVES || pressed != buttons) {
            sendMove();
        }
        for (int button = 0; button < BUTTONS; button++) {
            int bit = 1 << button;
            if ((pressed & bit) != (buttons & bit)) {
                buttons ^= bit;
                out.accept(new Outgoing((pressed & bit) != 0 ? PRESS : RELEASE)
                        .u8(button + 1)
                        .u16(buttons & HELD));
            }
        }
    }

    private void sendMove() {
        position.or(() -> right == 0 && down == 0
                        ? Optional.empty()
                        : Optional.of(new Outgoing(MOTION).s32(right).s32(down).u16(buttons & HELD)))
                .ifPresent(move -> {
                    unacknowledged++;
                    out.accept(move);
                });
        position = Optional.empty();
        right = 0;
        down = 0;
    }
}
