package org.virtloom.ui.platform;

import com.sun.glass.ui.Application;
import com.sun.glass.ui.Timer;
import com.sun.javafx.tk.Toolkit;
import java.lang.reflect.Field;
import java.util.concurrent.TimeUnit;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * On GTK, JavaFX 21 wakes 60 times a second even with nothing to draw, which is half of the CPU use of an idle
 * Virtloom. This timer replaces JavaFX's own, and runs fast only while frames are requested and a window is visible.
 * There is no public API for this, so with other JavaFX versions the timer may not be replaced.
 */
public final class PulseThrottle extends Timer {
    private static final Logger LOG = LoggerFactory.getLogger(PulseThrottle.class);
    private static final int SLOW_MILLIS = 1000;
    private static final int MOST_IDLE_TICKS = 2;

    private final Runnable postPulse;
    private final Timer clock = Application.GetApplication().createTimer(this::tick);
    private final int fastMillis =
            (int) (TimeUnit.SECONDS.toMillis(1) / Toolkit.getToolkit().getRefreshRate());
    private boolean stopped;
    private boolean slow;
    private int idleTicks;

    private PulseThrottle(Runnable postPulse) {
        super(postPulse);
        this.postPulse = postPulse;
    }

    public static void install() {
        try {
            Toolkit toolkit = Toolkit.getToolkit();
            Field timer = fieldOf(toolkit, "pulseTimer");
            Timer original = (Timer) timer.get(toolkit);
            PulseThrottle throttle = new PulseThrottle(
                    (Runnable) fieldOf(toolkit, "timerRunnable").get(toolkit));
            timer.set(toolkit, throttle);
            throttle.start(throttle.fastMillis);
            original.stop();
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.debug("JavaFX's timer is left as it is: {}", e.toString());
        }
    }

    @Override
    protected long _start(Runnable unused) {
        return _start(unused, fastMillis);
    }

    @Override
    protected long _start(Runnable unused, int millis) {
        clock.start(millis);
        // Any handle but zero means success.
        return 1;
    }

    @Override
    protected void _stop(long handle) {
        stopped = true;
        clock.stop();
    }

    // JavaFX pauses only after a quarter of a second without frames, which never happens while a cursor blinks.
    @Override
    protected void _pause(long handle) {}

    // JavaFX calls this whenever a frame is asked for.
    @Override
    protected void _resume(long handle) {
        if (Platform.isFxApplicationThread()) {
            wake();
        } else {
            Platform.runLater(this::wake);
        }
    }

    private void wake() {
        idleTicks = 0;
        if (slow && !stopped && isAnyWindowSeen()) {
            setSlow(false);
            Platform.runLater(postPulse);
        }
    }

    private void tick() {
        postPulse.run();
        if (!slow && !stopped && (++idleTicks > MOST_IDLE_TICKS || !isAnyWindowSeen())) {
            setSlow(true);
        }
    }

    private void setSlow(boolean wanted) {
        slow = wanted;
        clock.start(slow ? SLOW_MILLIS : fastMillis);
    }

    private static boolean isAnyWindowSeen() {
        for (Window window : Window.getWindows()) {
            if (!(window instanceof Stage stage) || !stage.isIconified() || stage.isFocused()) {
                return true;
            }
        }
        return false;
    }

    private static Field fieldOf(Toolkit toolkit, String name) throws NoSuchFieldException {
        Field field = toolkit.getClass().getDeclaredField(name);
        field.setAccessible(true);
        return field;
    }
}
