package org.virtloom.connection.console;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainSendKey;
import org.virtloom.connection.console.display.Display;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Area;
import org.virtloom.model.console.Framebuffer;
import org.virtloom.model.console.Key;
import org.virtloom.model.console.Picture;
import org.virtloom.model.domain.Domain;

/** The fallback for an unsupported display protocol: screenshots and key presses through libvirt, without a mouse. */
public final class ScreenshotDisplay implements Display {
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration ECHO_DELAY = Duration.ofMillis(60);
    // On a slow link, pictures take no more than a quarter of the time.
    private static final int PAUSE_PER_TRANSFER = 3;

    private final Driver driver;
    private final Domain domain;
    private final Listener listener;
    private final Worker worker = new Worker("screenshots");
    private final CompletableFuture<Done> opened = new CompletableFuture<>();
    private final CompletableFuture<Done> ended = new CompletableFuture<>();
    private final Set<Integer> modifiers = new LinkedHashSet<>();
    private CompletableFuture<Done> lastKey = completedFuture(Done.DONE);
    private Framebuffer screen = new Framebuffer(1, 1);
    private boolean taking;
    private boolean typedMeanwhile;
    private long taken;

    private ScreenshotDisplay(Driver driver, Domain domain, Listener listener) {
        this.driver = driver;
        this.domain = domain;
        this.listener = listener;
    }

    public static Display open(Driver driver, Domain domain, Listener listener) {
        ScreenshotDisplay display = new ScreenshotDisplay(driver, domain, listener);
        Futures.afterwards(display.ended, Runnable::run, display.worker::close);
        display.worker.execute(display::take);
        return display;
    }

    @Override
    public CompletableFuture<Done> opened() {
        return opened;
    }

    @Override
    public CompletableFuture<Done> ended() {
        return ended;
    }

    /** libvirt presses and releases keys in one call, so modifiers are sent together with the next key. */
    @Override
    public void key(Key key, boolean down) {
        worker.execute(() -> {
            if (!down) {
                modifiers.remove(key.code());
            } else if (key.isModifier()) {
                modifiers.add(key.code());
            } else if (key.code() != 0) {
                press(Stream.concat(modifiers.stream(), Stream.of(key.code())).toList());
            }
        });
    }

    @Override
    public void pointAt(int buttons, int x, int y) {}

    @Override
    public void moveBy(int buttons, int right, int down) {}

    @Override
    public void resize(int width, int height) {
        listener.resizeRefused();
    }

    @Override
    public void offerClipboard(String text) {}

    @Override
    public void close() {
        ended.complete(Done.DONE);
    }

    // Send one at a time, since the daemon may reorder calls. A paused guest rejects keys, which is not an error.
    private void press(List<Integer> keys) {
        lastKey = lastKey.thenCompose(done -> ended.isDone()
                ? completedFuture(done)
                : Futures.orElse(
                        driver.call(new DomainSendKey(Refs.to(domain), keys)),
                        refusal -> refusal.is(ErrorCode.OPERATION_INVALID, ErrorCode.INTERNAL_ERROR),
                        done));
        Futures.whenDone(lastKey, worker, done -> worker.after(ECHO_DELAY, this::take), ended::completeExceptionally);
    }

    private void take() {
        typedMeanwhile = taking;
        if (taking) {
            return;
        }
        taking = true;
        long number = ++taken;
        long start = System.nanoTime();
        Futures.whenDone(
                new Screenshots(driver).take(domain),
                worker,
                picture -> {
                    taking = false;
                    show(picture);
                    Duration pause = Duration.ofNanos(
                            Math.max(PAUSE.toNanos(), PAUSE_PER_TRANSFER * (System.nanoTime() - start)));
                    worker.after(typedMeanwhile ? ECHO_DELAY : pause, () -> {
                        if (taken == number) {
                            take();
                        }
                    });
                },
                ended::completeExceptionally);
    }

    private void show(Picture picture) {
        int width = picture.width();
        if (width != screen.width() || picture.height() != screen.height()) {
            screen = new Framebuffer(width, picture.height());
        }
        int[] shown = new int[width];
        for (int y = 0; y < picture.height(); y++) {
            screen.getRow(0, y, shown, 0, width);
            if (!Arrays.equals(shown, 0, width, picture.pixels(), y * width, (y + 1) * width)) {
                screen.putRow(0, y, picture.pixels(), y * width, width);
                screen.touch(new Area(0, y, width, 1));
            }
        }
        listener.painted(screen);
        opened.complete(Done.DONE);
    }
}
