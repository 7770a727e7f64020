package org.virtloom.tests.lab;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.virtloom.connection.driver.Worker;

/** A proxy between Virtloom and a daemon. It cuts the connection that makes a chosen call. */
public final class CuttingRelay implements AutoCloseable {
    /** When the link breaks. */
    public enum Moment {
        /** The daemon never receives the call. */
        BEFORE,
        /** The daemon has the call, and is still working on it. */
        DURING,
        /** The daemon has done it, and its answer is lost. */
        AFTER
    }

    private record Cut(int procedure, Predicate<ByteBuffer> when, Moment moment, boolean staysDown) {}

    private static final int PROCEDURE = 12;
    private static final int TYPE = 16;
    private static final int SERIAL = 20;
    private static final int CALL = 0;
    private static final int REPLY = 1;

    private final ServerSocket listener;
    private final int daemonPort;
    private final AtomicReference<Cut> armed = new AtomicReference<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private volatile boolean down;
    private final Set<Socket> frozen = ConcurrentHashMap.newKeySet();
    private final AtomicInteger unanswered = new AtomicInteger();
    private final AtomicInteger attempts = new AtomicInteger();
    private final List<ByteBuffer> heard = new CopyOnWriteArrayList<>();
    private volatile boolean recording;

    public CuttingRelay(LabHost host) throws IOException {
        daemonPort = host.port();
        listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        Worker.spawn("relay", this::accept);
    }

    public String uri() {
        return "qemu+tcp://127.0.0.1:" + listener.getLocalPort() + "/session";
    }

    /** With {@code staysDown}, no new connection gets through until {@link #mend}. */
    public void cutAt(int procedure, Predicate<ByteBuffer> when, Moment moment, boolean staysDown) {
        armed.set(new Cut(procedure, when, moment, staysDown));
    }

    public boolean hasCut() {
        return armed.get() == null;
    }

    /** Breaks every open connection. */
    public void cutAll(boolean staysDown) throws IOException {
        down = staysDown;
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    /**
     * Cuts every connection after the daemon has answered its pending calls, since a cut during a call can crash
     * libvirtd 9.0.
     */
    public void cutSparingTheDaemon() throws IOException {
        synchronized (unanswered) {
            frozen.addAll(sockets);
        }
        Waits.await().pollInterval(Duration.ofMillis(2)).until(() -> unanswered.get() == 0);
        cutAll(false);
        sockets.clear();
    }

    /** Stops all traffic on the open connections without closing them, like an unplugged cable or a sleeping laptop. */
    public void freeze() {
        down = true;
        frozen.addAll(sockets);
    }

    public int attempts() {
        return attempts.get();
    }

    /** The frames that pass from now on, in both directions. */
    public List<ByteBuffer> record() {
        recording = true;
        return heard;
    }

    public int port() {
        return listener.getLocalPort();
    }

    public void mend() {
        down = false;
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cutAll(true);
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                attempts.incrementAndGet();
                if (down || !Commands.listens(daemonPort)) {
                    client.close();
                    continue;
                }
                Socket daemon = new Socket(InetAddress.getLoopbackAddress(), daemonPort);
                sockets.addAll(List.of(client, daemon));
                AtomicInteger doomed = new AtomicInteger(-1);
                Worker.spawn("relay-up", () -> pump(client, daemon, frame -> upward(frame, doomed)));
                Worker.spawn(
                        "relay-down",
                        () -> pump(
                                daemon,
                                client,
                                frame -> Optional.of(Moment.BEFORE)
                                        .filter(unused ->
                                                frame.getInt(TYPE) == REPLY && frame.getInt(SERIAL) == doomed.get())));
            }
        } catch (IOException closed) {
            down = true;
        }
    }

    private Optional<Moment> upward(ByteBuffer frame, AtomicInteger doomed) {
        Cut cut = armed.get();
        if (cut == null
                || frame.getInt(PROCEDURE) != cut.procedure()
                || !cut.when().test(frame)
                || !armed.compareAndSet(cut, null)) {
            return Optional.empty();
        }
        down = cut.staysDown();
        doomed.set(frame.getInt(SERIAL));
        return Optional.of(cut.moment()).filter(moment -> moment != Moment.AFTER);
    }

    private void pump(Socket from, Socket to, Function<ByteBuffer, Optional<Moment>> cutting) {
        try (from) {
            to.setTcpNoDelay(true);
            DataInputStream in = new DataInputStream(new BufferedInputStream(from.getInputStream()));
            for (Optional<Moment> cut = Optional.empty(); cut.isEmpty(); ) {
                int length = in.readInt();
                ByteBuffer frame =
                        ByteBuffer.allocate(length).putInt(length).put(in.readNBytes(length - Integer.BYTES));
                cut = cutting.apply(frame);
                if (recording) {
                    heard.add(frame);
                }
                if (count(frame, from) && !cut.equals(Optional.of(Moment.BEFORE))) {
                    to.getOutputStream().write(frame.array());
                }
            }
        } catch (IOException ended) {
            sockets.remove(from);
        } finally {
            hangUp(to);
        }
    }

    /** Keeps count of the daemon's open calls, and says whether the frame may pass. */
    private boolean count(ByteBuffer frame, Socket from) {
        synchronized (unanswered) {
            boolean passes = !frozen.contains(from);
            int type = frame.getInt(TYPE);
            unanswered.addAndGet(type == REPLY ? -1 : type == CALL && passes ? 1 : 0);
            return passes;
        }
    }

    private void hangUp(Socket socket) {
        try {
            if (!frozen.contains(socket)) {
                socket.close();
                sockets.remove(socket);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
