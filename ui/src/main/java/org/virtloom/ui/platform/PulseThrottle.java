package org.virtloom.ui.platform;

import com.sun.glass.ui.Timer;
import com.sun.javafx.tk.Toolkit;
import java.lang.reflect.Field;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javafx.beans.InvalidationListener;
import javafx.beans.Observable;
import javafx.stage.Stage;
import javafx.stage.Window;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * On GTK, JavaFX 21 wakes 60 times a second even when no window can be seen, which is half of all that Virtloom then
 * costs. This slows its timer for that time. There is no public way, so another JavaFX may be left as it is.
 */
public final class PulseThrottle {
    private static final Logger LOG = LoggerFactory.getLogger(PulseThrottle.class);
    private static final int UNSEEN_MILLIS = 1000;

    private final Timer timer;
    private final int usualMillis =
            (int) (TimeUnit.SECONDS.toMillis(1) / Toolkit.getToolkit().getRefreshRate());
    private final InvalidationListener check = unused -> adjust();
    private boolean slowed;

    private PulseThrottle(Timer timer) {
        this.timer = timer;
    }

    public static void start() {
        try {
            Field field = Toolkit.getToolkit().getClass().getDeclaredField("pulseTimer");
            field.setAccessible(true);
            PulseThrottle throttle = new PulseThrottle((Timer) field.get(Toolkit.getToolkit()));
            Window.getWindows().addListener(throttle.check);
            throttle.adjust();
        } catch (ReflectiveOperationException | RuntimeException e) {
            LOG.debug("JavaFX's timer is left as it is: {}", e.toString());
        }
    }

    private void adjust() {
        boolean seen = false;
        for (Window window : Window.getWindows()) {
            if (window instanceof Stage stage) {
                for (Observable state : List.of(stage.iconifiedProperty(), stage.focusedProperty())) {
                    state.removeListener(check);
                    state.addListener(check);
                }
                // Both are read, or their listeners would not be told again.
                boolean focused = stage.isFocused();
                seen |= !stage.isIconified() || focused;
            }
        }
        if (seen == slowed) {
            slowed = !seen;
            timer.stop();
            timer.start(slowed ? UNSEEN_MILLIS : usualMillis);
        }
    }
}
