package org.virtloom.tests.window;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Frame;

/**
 * A loopback relay that holds back what the client sends until it is told to go on. Each such step is one round trip.
 */
final class SteppedLink implements AutoCloseable {
    private static final Duration QUIET = Duration.ofMillis(90);

    private record Held(Frame frame, OutputStream to) {}

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Held> held = new ArrayList<>();
    private boolean holding;
    private int unanswered;
    private long lastNanos;

    SteppedLink(int port) throws IOException {
        Worker.spawn("stepped-link", () -> {
            try {
                while (!listener.isClosed()) {
                    Socket near = listener.accept();
                    Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
                    Worker.spawn("outward", () -> carry(near, far, true));
                    Worker.spawn("homeward", () -> carry(far, near, false));
                }
            } catch (IOException closed) {
                return;
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    synchronized void hold(boolean on) {
        holding = on;
        step();
    }

    /** Sends everything that is held back, and returns whether there was anything. */
    synchronized boolean step() {
        List<Held> going = List.copyOf(held);
        held.clear();
        lastNanos = System.nanoTime();
        going.forEach(this::send);
        return !going.isEmpty();
    }

    /** Whether the daemon has answered all that it got, and nothing has been sent for a moment. */
    synchronized boolean isQuiet() {
        return unanswered == 0 && System.nanoTime() - lastNanos > QUIET.toNanos();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void carry(Socket from, Socket to, boolean outward) {
        try (to) {
            to.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(from.getInputStream());
            while (!listener.isClosed()) {
                take(new Held(Frame.read(in), to.getOutputStream()), outward);
            }
        } catch (IOException closed) {
            return;
        }
    }

    private synchronized void take(Held message, boolean outward) {
        lastNanos = System.nanoTime();
        if (outward && holding && message.frame.header().program() == Frame.REMOTE_PROGRAM) {
            held.add(message);
        } else {
            send(message);
        }
    }

    private void send(Held message) {
        int type = message.frame.header().type();
        try {
            message.frame.write(message.to);
            unanswered += type == Frame.TYPE_CALL ? 1 : type == Frame.TYPE_REPLY ? -1 : 0;
        } catch (IOException closed) {
            unanswered -= type == Frame.TYPE_REPLY ? 1 : 0;
        }
    }
}
