package org.virtloom.ui.platform;

import com.sun.javafx.stage.WindowHelper;
import com.sun.javafx.tk.TKStage;
import javafx.application.Platform;
import javafx.collections.ListChangeListener;
import javafx.stage.Window;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps every window, dialog and popup from being destroyed inside its own input event. On GTK, JavaFX 21 goes on using
 * the freed window after a key has closed it, and crashes (JDK-8301219). A window still hides at once; only its native
 * part lasts until the event is over.
 */
public final class DeferredClose {
    private static final Logger LOG = LoggerFactory.getLogger(DeferredClose.class);
    private static final ListChangeListener<Window> WATCH = change -> {
        while (change.next()) {
            change.getRemoved().forEach(DeferredClose::defer);
        }
    };

    private DeferredClose() {}

    /** Call it on the FX thread. A second call changes nothing. */
    public static void start() {
        Window.getWindows().removeListener(WATCH);
        Window.getWindows().addListener(WATCH);
    }

    // A window leaves the list just before JavaFX destroys it. There is no public way to put that off.
    private static void defer(Window window) {
        try {
            TKStage peer = WindowHelper.getPeer(window);
            if (peer != null) {
                peer.postponeClose();
                Platform.runLater(peer::closePostponed);
            }
        } catch (LinkageError e) {
            LOG.debug("This JavaFX closes its windows in its own way: {}", e.toString());
        }
    }
}
