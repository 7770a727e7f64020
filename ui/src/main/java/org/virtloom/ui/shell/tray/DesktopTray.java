package org.virtloom.ui.shell.tray;

import java.awt.AWTError;
import java.awt.AWTEvent;
import java.awt.AWTException;
import java.awt.EventQueue;
import java.awt.SystemTray;
import java.awt.Toolkit;
import java.awt.TrayIcon;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Icons;

/** An icon in the desktop's tray. JavaFX has none, so it is AWT's, whose thread runs the callbacks. */
public final class DesktopTray {
    private static final Logger LOG = LoggerFactory.getLogger(DesktopTray.class);

    private DesktopTray() {}

    /** Must come before any use of AWT. The launchers keep it headless, since the charts need none of its windows. */
    public static void prepare(OperatingSystem system) {
        System.setProperty("java.awt.headless", "false");
        // On X11 it must also come before JavaFX, or AWT takes GTK's error handler away. macOS wants the other order.
        if (system == OperatingSystem.UNIX) {
            try {
                Toolkit.getDefaultToolkit();
            } catch (AWTError | LinkageError e) {
                LOG.info("AWT cannot open the display: {}", e.toString());
            }
        }
    }

    /**
     * {@code absent} runs if there is no tray, and whenever the tray disappears. {@code present} runs when the icon is
     * shown.
     */
    public static void enter(Runnable clicked, Runnable present, Runnable absent) {
        Worker.spawn("tray", () -> {
            try {
                SystemTray tray = SystemTray.getSystemTray();
                TrayIcon icon = new TrayIcon(
                        Toolkit.getDefaultToolkit().createImage(Icons.logoFile()), Messages.get("common.appName"));
                icon.setImageAutoSize(true);
                icon.addMouseListener(new MouseAdapter() {
                    @Override
                    public void mouseReleased(MouseEvent event) {
                        clicked.run();
                    }
                });
                tray.addPropertyChangeListener(
                        "systemTray", change -> (change.getNewValue() == null ? absent : present).run());
                Toolkit.getDefaultToolkit().getSystemEventQueue().push(new ForgivingQueue());
                tray.add(icon);
                present.run();
            } catch (AWTException | AWTError | LinkageError | UnsupportedOperationException e) {
                LOG.info("The desktop has no tray: {}", e.toString());
                absent.run();
            }
        });
    }

    /** When the tray disappears, AWT tries to add the icon again, and throws because there is no tray. */
    private static final class ForgivingQueue extends EventQueue {
        @Override
        protected void dispatchEvent(AWTEvent event) {
            try {
                super.dispatchEvent(event);
            } catch (UnsupportedOperationException e) {
                LOG.info("The tray has gone: {}", e.getMessage());
            }
        }
    }
}
