package org.virtloom.ui.tray;

import org.virtloom.ui.widgets.Icons;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.model.text.Messages;
import org.virtloom.connection.driver.Worker;

import java.awt.AWTError;
import java.awt.AWTException;
import java.awt.SystemTray;
import java.awt.Toolkit;
import java.awt.TrayIcon;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
/** An icon in the desktop's tray. JavaFX has none, so it is AWT's, whose thread runs the callbacks. */
public final class DesktopTray {
private static final Logger LOG = LoggerFactory.getLogger(DesktopTray.class);

private DesktopTray() {}

/** Must come before any use of AWT. The launchers keep it headless, since the charts need none of its windows. */
public static void prepare() {
System.setProperty("java.awt.headless", "false");
}

/** {@code absent} runs if there is no tray, and whenever it goes away; {@code present} when the icon is in it. */
public static void enter(Runnable clicked, Runnable present, Runnable absent) {
Worker.spawn("tray", () -> {
try {
SystemTray tray = SystemTray.getSystemTray();
TrayIcon icon = new TrayIcon(Toolkit.getDefaultToolkit().createImage(Icons.logoFile()), Messages.get("common.appName"));
icon.setImageAutoSize(true);
icon.addMouseListener(new MouseAdapter() {
@Override
public void mouseReleased(MouseEvent event) { clicked.run(); }
});
tray.addPropertyChangeListener("systemTray", change -> (change.getNewValue() == null ? absent : present).run());
tray.add(icon);
present.run();
} catch (AWTException | AWTError | LinkageError | UnsupportedOperationException e) {
LOG.info("The desktop has no tray: {}", e.toString());
absent.run();
}
});
}
}
