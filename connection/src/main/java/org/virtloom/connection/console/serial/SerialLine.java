package org.virtloom.connection.console.serial;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainOpenConsole;
import org.virtloom.connection.console.display.ConsoleSession;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.text.Text;

/** A text console over libvirt's stream. */
public final class SerialLine implements ConsoleSession {
    private static final int FORCE = 1;
    private static final int ONLY_IF_FREE = 2;
    private static final int MOST_UNSENT_BYTES = 4 << 20;
    // The memory overhead of a queued packet.
    private static final int OVERHEAD_BYTES = 256;
    private static final int HANG_UP_SECONDS = 2;

    /** Someone else has the console. */
    public static final class InUse extends ExplainedException {
        private static final long serialVersionUID = 1L;

        InUse(String detail) {
            super(Text.of("console.serial.inUseText"), detail);
        }
    }

    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final CompletableFuture<DataStream<Done>> stream;
    private final AtomicInteger unsentBytes = new AtomicInteger();

    private SerialLine(CompletableFuture<DataStream<Done>> stream) {
        this.stream = stream;
    }

    /**
     * {@code sink} runs on the driver's thread, and must be quick.
     *
     * @param after our previous connection to this console, which the daemon must release first
     */
    public static SerialLine open(
            Driver driver,
            Domain domain,
            SerialPort port,
            boolean takeOver,
            Optional<SerialLine> after,
            Consumer<byte[]> sink) {
        AtomicReference<Consumer<byte[]>> receiver = new AtomicReference<>(sink);
        Function<Integer, CompletableFuture<DataStream<Done>>> attempt = flags -> driver.openStream(
                new DomainOpenConsole(Refs.to(domain), port.alias().isEmpty() ? null : port.alias(), flags),
                data -> requireNonNull(receiver.get()).accept(data));
        SerialLine line = new SerialLine(after.map(SerialLine::released)
                .orElse(completedFuture(Done.DONE))
                .thenCompose(done ->
                        // Only some hypervisors know these flags.
                        Futures.recover(
                                attempt.apply(takeOver ? FORCE : ONLY_IF_FREE),
                                refusal -> refusal.is(ErrorCode.INVALID_ARG),
                                () -> attempt.apply(0))));
        Futures.whenDone(line.stream, Runnable::run, line::follow, line::refused);
        // The stream may live longer than this object, and must not keep the window in memory.
        Futures.afterwards(line.ended, Runnable::run, () -> receiver.set(data -> {}));
        return line;
    }

    /** Drops input when too much is queued because the guest does not read it. */
    public void send(byte[] data) {
        int cost = data.length + OVERHEAD_BYTES;
        if (opened.isDone() && unsentBytes.get() < MOST_UNSENT_BYTES) {
            unsentBytes.addAndGet(cost);
            Futures.afterwards(
                    stream.thenCompose(open -> open.send(data)), Runnable::run, () -> unsentBytes.addAndGet(-cost));
        }
    }

    @Override
    public CompletableFuture<Done> opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }

    @Override
    public void close() {
        ended.complete(Done.DONE);
    }

    private CompletableFuture<Done> released() {
        return stream.thenCompose(DataStream::ended)
                .exceptionally(failure -> Done.DONE)
                .completeOnTimeout(Done.DONE, HANG_UP_SECONDS, TimeUnit.SECONDS);
    }

    private void follow(DataStream<Done> open) {
        Futures.afterwards(ended, Runnable::run, open::finish);
        opened.complete(Done.DONE);
        Futures.whenDone(open.ended(), Runnable::run, done -> lost(""), failure -> lost(failure.getMessage()));
    }

    private void lost(@Nullable String detail) {
        ended.completeExceptionally(new ConnectionException(Text.of("console.serial.lost"), detail));
    }

    // libvirt has no error code for a busy console, but only this case is reported as "operation failed".
    private void refused(Throwable failure) {
        ended.completeExceptionally(
                failure instanceof LibvirtException refusal && refusal.is(ErrorCode.OPERATION_FAILED)
                        ? new InUse(refusal.getMessage())
                        : failure);
    }
}
