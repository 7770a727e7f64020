package org.virtloom.connection.console.spice;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import org.virtloom.connection.console.display.ConsoleSession;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.wire.Done;
import org.virtloom.connection.wire.WireException;
import org.virtloom.model.text.Text;

/** One viewer's session with a SPICE server: the main channel and the other channels. */
public final class SpiceSession implements ConsoleSession {
    private static final int TOKENS_WITH_AGENT = 1 << 2;
    private static final int MOST_CHANNELS = 256;
    private static final int INIT = 103;
    private static final int CHANNELS = 104;
    private static final int MOUSE_MODE = 105;
    private static final int AGENT_CONNECTED = 107;
    private static final int AGENT_DISCONNECTED = 108;
    private static final int AGENT_DATA = 109;
    private static final int AGENT_TOKENS = 110;
    private static final int SWITCH_HOST = 111;
    private static final int AGENT_CONNECTED_WITH_TOKENS = 115;
    private static final int ATTACH_CHANNELS = 104;
    private static final int REQUEST_MOUSE_MODE = 105;
    private static final int ABSOLUTE_MOUSE = 2;
    /** Called on the main channel's reader thread. An exception ends the session. */
    public interface Listener {
        /** Channels that can now be opened. It is called again for channels that are hot-plugged later. */
        default void channelsListed(List<ChannelId> channels) {}

        default void pointerIsRelative(boolean relative) {}
        /** The guest's agent has connected, and {@code tokens} chunks of data may be sent to it. */
        default void agentConnected(int tokens) {}

        default void agentDisconnected() {}
        /** {@code tokens} more chunks may be sent to the agent. */
        default void agentTokens(int tokens) {}

        default void agentData(Incoming piece) throws IOException {}
    }

    private final SpiceChannel main = new SpiceChannel(new ChannelId(ChannelType.MAIN, 0));
    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final Set<ChannelId> listed = new CopyOnWriteArraySet<>();
    private final Set<SpiceChannel> open = ConcurrentHashMap.newKeySet();
    private final ChannelLogin login;
    private volatile int number;
    private int firstTokens;
    /** Each channel uses the first route on which the server accepts it. */
    public SpiceSession(List<Dialer> ways, Optional<String> password) {
        login = new ChannelLogin(ways, password);
        Futures.afterwards(main.ended(), Runnable::run, () -> open.forEach(SpiceChannel::close));
    }
    /** Adds a listener, before {@link #start()}. */
    public void listen(Listener listener) {
        listeners.add(listener);
    }
    /** Connects. The server then disconnects its current viewer. */
    public void start() {
        Worker.spawn("spice-main", () -> main.run(login, 0, TOKENS_WITH_AGENT, this::received));
    }
    /** Completes once the channels are listed. */
    @Override
    public CompletableFuture<Done> opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Done> ended() {
        return main.ended();
    }
    /** The channel that carries what is sent to the agent. */
    public SpiceChannel main() {
        return main;
    }

    public List<ChannelId> channels() {
        return List.copyOf(listed);
    }
    /** Opens a listed channel, with one bit for each capability. It ends with the session, but can also end earlier. */
    public SpiceChannel open(ChannelId id, int capabilities, SpiceChannel.Handler handler) {
        SpiceChannel channel = new SpiceChannel(id);
        if (id.type() == ChannelType.DISPLAY) {
            DisplayStart start = new DisplayStart();
            channel.outlast(start);
            // Over SSH, the main channel's login carries the other channels.
            main.outlast(start);
        }
        open.add(channel);
        Futures.afterwards(channel.ended(), Runnable::run, () -> open.remove(channel));
        if (ended().isDone()) {
            channel.close();
        }
        // A channel that is closed already does not connect.
        Worker.spawn(
                "spice-" + id.type().name().toLowerCase(Locale.ROOT),
                () -> channel.run(login, number, capabilities, handler));
        return channel;
    }
    /** Ends the session and all its channels for a reason. */
    public void fail(Throwable cause) {
        ended().completeExceptionally(cause);
    }

    @Override
    public void close() {
        main.close();
    }

    private void received(Incoming message) throws IOException {
        switch (message.type()) {
            case INIT -> begin(message);
            case CHANNELS -> list(message);
            case MOUSE_MODE -> mouseMode(message.u16(), message.u16());
            case AGENT_CONNECTED -> agentConnected(firstTokens);
            case AGENT_CONNECTED_WITH_TOKENS -> agentConnected(message.s32());
            case AGENT_DISCONNECTED -> listeners.forEach(Listener::agentDisconnected);
            case AGENT_TOKENS -> {
                int tokens = message.s32();
                listeners.forEach(listener -> listener.agentTokens(tokens));
            }
            case AGENT_DATA -> {
                for (Listener listener : listeners) {
                    listener.agentData(message.at(0));
                }
            }
            // libvirt knows the new host better than the address in this message does.
            case SWITCH_HOST -> throw new ExplainedException(Text.of("console.spice.moved"), "");
            default -> { // The other messages carry the video clock and the machine's name.
            }
        }
    }

    private void begin(Incoming message) throws WireException {
        number = message.s32();
        message.s32();
        mouseMode(message.s32(), message.s32());
        boolean hasAgent = message.s32() != 0;
        firstTokens = message.s32();
        main.send(new Outgoing(ATTACH_CHANNELS));
        if (hasAgent) {
            agentConnected(firstTokens);
        }
    }

    private void list(Incoming message) throws WireException {
        int count = message.s32();
        if (count < 0 || count > MOST_CHANNELS) {
            throw new WireException("the server lists " + count + " channels");
        }
        List<ChannelId> added = new ArrayList<>();
        for (int index = 0; index < count; index++) {
            Optional<ChannelType> type = ChannelType.numbered(message.u8());
            int id = message.u8();
            type.map(known -> new ChannelId(known, id)).filter(listed::add).ifPresent(added::add);
        }
        listeners.forEach(listener -> listener.channelsListed(List.copyOf(added)));
        opened.complete(Done.DONE);
    }

    private void mouseMode(int supported, int current) {
        if (current != ABSOLUTE_MOUSE && (supported & ABSOLUTE_MOUSE) != 0) {
            main.send(new Outgoing(REQUEST_MOUSE_MODE).u16(ABSOLUTE_MOUSE));
        }
        listeners.forEach(listener -> listener.pointerIsRelative(current != ABSOLUTE_MOUSE));
    }

    private void agentConnected(int tokens) {
        listeners.forEach(listener -> listener.agentConnected(tokens));
    }
}
