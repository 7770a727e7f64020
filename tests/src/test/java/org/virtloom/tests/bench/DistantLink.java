package org.virtloom.tests.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.virtloom.connection.driver.Worker;

/** A loopback relay that holds all data back for half of a round trip. */
final class DistantLink implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final long delayMicros;

    DistantLink(int port, Duration roundTrip) throws IOException {
        delayMicros = roundTrip.toNanos() / 2000;
        Worker.spawn("distant-link", () -> {
            try {
                while (!listener.isClosed()) {
                    Socket near = listener.accept();
                    Socket far = new Socket(InetAddress.getLoopbackAddress(), port);
                    Worker.spawn("outward", () -> carry(near, far));
                    Worker.spawn("homeward", () -> carry(far, near));
                }
            } catch (IOException closed) {
                return;
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A write fails only when the other side has gone.
    private void carry(Socket from, Socket to) {
        ScheduledExecutorService line = Executors.newSingleThreadScheduledExecutor();
        try (to) {
            to.setTcpNoDelay(true);
            byte[] buffer = new byte[1 << 16];
            for (int length = from.getInputStream().read(buffer);
                    length >= 0;
                    length = from.getInputStream().read(buffer)) {
                byte[] data = Arrays.copyOf(buffer, length);
                line.schedule(
                        () -> {
                            to.getOutputStream().write(data);
                            return data;
                        },
                        delayMicros,
                        TimeUnit.MICROSECONDS);
            }
        } catch (IOException closed) {
            return;
        } finally {
            line.shutdownNow();
        }
    }
}
