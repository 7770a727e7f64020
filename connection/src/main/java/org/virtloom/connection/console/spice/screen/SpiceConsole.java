package org.virtloom.connection.console.spice.screen;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.console.display.Evicted;
import org.virtloom.connection.console.spice.ChannelId;
import org.virtloom.connection.console.spice.ChannelType;
import org.virtloom.connection.console.spice.SpiceChannel;
import org.virtloom.connection.console.spice.SpiceSession;
import org.virtloom.connection.console.spice.agent.Agent;
import org.virtloom.connection.console.spice.draw.CursorChannel;
import org.virtloom.connection.console.spice.draw.DisplayChannel;
import org.virtloom.connection.console.spice.draw.PixelBudget;
import org.virtloom.connection.console.spice.share.Sharing;
import org.virtloom.connection.console.spice.sound.SoundDevices;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.transport.Dialer;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Text;

/**
 * A SPICE session with its screens, keyboard and mouse. A server takes one viewer, so all windows on a machine share
 * it.
 */
public final class SpiceConsole {
    private static final int LOGIN_SECONDS = 30;
    private static final int MOST_CARDS = 16;
    final Monitors monitors = new Monitors();
    final Inputs inputs = new Inputs();
    final Sharing sharing;
    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final SpiceSession session;
    private final Options options;
    private final PixelBudget budget = new PixelBudget();
    private final List<SpiceDisplay> displays = new CopyOnWriteArrayList<>();
    private boolean started;
    private volatile boolean hasAgent;
    /**
     * How to reach a server.
     *
     * @param compressed whether the connection is slow enough to benefit from compression
     * @param runsOn checks whether the machine is still running on the same host
     */
    public record Options(
            List<Dialer> ways,
            Optional<String> password,
            boolean compressed,
            Supplier<CompletableFuture<Boolean>> runsOn) {
        @Override
        public String toString() {
            return ways.size() + " ways";
        }
    }

    public SpiceConsole(Options options, Environment environment, SoundDevices sound) {
        this.options = options;
        session = new SpiceSession(options.ways(), options.password());
        session.listen(new SpiceSession.Listener() {
            @Override
            public void channelsListed(List<ChannelId> channels) {
                open(channels);
            }

            @Override
            public void pointerIsRelative(boolean relative) {
                monitors.pointerIsRelative(relative);
            }

            @Override
            public void agentConnected(int tokens) {
                hasAgent = true;
            }

            @Override
            public void agentDisconnected() {
                hasAgent = false;
            }
        });
        sharing = new Sharing(session, environment, sound);
        sharing.listen(new Agent.Listener() {
            @Override
            public void changed() {
                closeIfIdle();
            }
        });
        Futures.whenDone(session.ended(), Runnable::run, ended::complete, this::explain);
        Futures.whenDone(ended, Runnable::run, closed -> {}, this::failAll);
    }
    /** Adds a window to the session, unless the session has ended. The first window opens the connection. */
    public synchronized Optional<SpiceDisplay> join(Display.Listener listener) {
        if (session.ended().isDone()) {
            return Optional.empty();
        }
        SpiceDisplay display = new SpiceDisplay(this, listener);
        displays.add(display);
        monitors.add(display.view);
        if (!started) {
            started = true;
            CompletableFuture.delayedExecutor(LOGIN_SECONDS, TimeUnit.SECONDS, Runnable::run)
                    .execute(giveUp(opened, session.ended()));
            session.start();
        }
        return Optional.of(display);
    }

    public CompletableFuture<Done> ended() {
        return ended;
    }

    CompletableFuture<Done> opened() {
        return opened;
    }

    boolean hasAgent() {
        return hasAgent;
    }

    synchronized void leave(SpiceDisplay display) {
        monitors.remove(display.view);
        displays.remove(display);
        if (displays.isEmpty()) {
            sharing.setVolume(0);
            sharing.setMicrophone(false);
            closeIfIdle();
        }
    }

    // Unplugging a USB disk can damage it, so the session stays open without windows until nothing is being shared.
    private synchronized void closeIfIdle() {
        if (started && displays.isEmpty() && !sharing.isBusy()) {
            session.close();
        }
    }

    private synchronized void failAll(Throwable failure) {
        displays.forEach(display -> display.ended().completeExceptionally(failure));
    }

    private void open(List<ChannelId> channels) {
        if (session.channels().stream().noneMatch(id -> id.type() == ChannelType.DISPLAY)) {
            throw new ExplainedException(Text.of("console.spice.noVideo"), "");
        }
        List<SpiceChannel> needed = new ArrayList<>();
        for (ChannelId id : channels) {
            if (id.type() == ChannelType.DISPLAY && id.id() < MOST_CARDS) {
                needed.add(session.open(
                        id,
                        DisplayChannel.CAPABILITIES,
                        new DisplayChannel(options.compressed(), budget, monitors.screenOf(id.id()))));
            } else if (id.type() == ChannelType.CURSOR && id.id() < MOST_CARDS) {
                needed.add(session.open(id, 0, new CursorChannel(budget, monitors.pointerOf(id.id()))));
            } else if (id.type() == ChannelType.INPUTS && id.id() == 0) {
                needed.add(session.open(id, 0, inputs));
            }
        }
        needed.forEach(channel -> Futures.whenDone(channel.ended(), Runnable::run, closed -> {}, session::fail));
        Futures.afterwards(
                CompletableFuture.allOf(
                        needed.stream().map(SpiceChannel::opened).toArray(CompletableFuture<?>[]::new)),
                Runnable::run,
                () -> opened.complete(Done.DONE));
    }
    // A server silently disconnects its viewer when another connects. So assume that cause if the machine still runs.
    private void explain(Throwable failure) {
        if (opened.isDone() && failure instanceof ConnectionException) {
            Futures.whenDone(
                    options.runsOn().get(),
                    Runnable::run,
                    runs -> ended.completeExceptionally(runs ? new Evicted() : failure),
                    unknown -> ended.completeExceptionally(failure));
        } else {
            ended.completeExceptionally(failure);
        }
    }

    private static Runnable giveUp(CompletableFuture<Done> opened, CompletableFuture<Done> ended) {
        WeakReference<CompletableFuture<Done>> pending = new WeakReference<>(opened);
        // The pending timer must not keep the pixels of a closed console in memory.
        return () -> {
            CompletableFuture<Done> login = pending.get();
            if (login != null && !login.isDone()) {
                ended.completeExceptionally(new ConnectionException(Text.of("console.noAnswer", LOGIN_SECONDS)));
            }
        };
    }
}
