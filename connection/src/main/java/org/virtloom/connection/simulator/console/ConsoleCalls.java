package org.virtloom.connection.simulator.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.calls.DomainOpenConsole;
import org.virtloom.connection.calls.DomainScreenshot;
import org.virtloom.connection.calls.DomainSendKey;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.connection.simulator.core.SimulatedHost;
import org.virtloom.connection.simulator.core.SimulatedStream;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.console.Graphics;
import org.virtloom.model.console.SerialPort;
import org.virtloom.model.xml.XmlElement;

/** Screenshots, key presses and serial consoles. */
public final class ConsoleCalls {
    private static final int FORCE = 1;

    private ConsoleCalls() {}

    /** The state that exists from a domain's start until it stops. */
    private static final class Consoles {
        private int runId = -1;
        private @Nullable SimulatedScreen screen;
        private final Map<String, SimulatedStream> lines = new HashMap<>();
    }

    public static void register(Handlers handlers) {
        handlers.onCommand(DomainSendKey.class, (host, call) -> {
            Rules.require(!call.keys().isEmpty(), ErrorCode.INVALID_ARG, "no keys are given");
            screen(host.activeDomain(call.domain())).press(call.keys());
        });
        handlers.onStream(DomainScreenshot.class, (host, call, stream) -> {
            SimulatedDomain domain = host.activeDomain(call.domain());
            XmlElement xml = domain.xml(false);
            Rules.require(
                    xml.child("devices", "video").isPresent()
                            || Graphics.best(xml).isPresent(),
                    "no screens to take screenshot from");
            stream.sink.accept(screen(domain).toPpm());
            stream.ended.complete(Done.DONE);
            return Optional.of("image/x-portable-pixmap");
        });
        handlers.onStream(DomainOpenConsole.class, ConsoleCalls::openConsole);
    }

    private static Done openConsole(SimulatedHost host, DomainOpenConsole call, SimulatedStream stream) {
        SimulatedDomain domain = host.activeDomain(call.domain());
        SerialPort port = SerialPort.allOf(domain.xml(false)).stream()
                .filter(each -> call.device() == null || each.alias().equals(call.device()))
                .findFirst()
                .orElseThrow(() -> new LibvirtException(ErrorCode.INTERNAL_ERROR, "cannot find character device"));
        Rules.require(port.canOpen(), ErrorCode.INTERNAL_ERROR, "the character device is not using a PTY");
        Map<String, SimulatedStream> lines = consoles(domain).lines;
        SimulatedStream holder = lines.get(port.alias());
        if (holder != null && !holder.ended.isDone()) {
            Rules.require(
                    (call.flags() & FORCE) != 0,
                    ErrorCode.OPERATION_FAILED,
                    "the domain has an active console session");
            holder.ended.completeExceptionally(new LibvirtException(ErrorCode.RPC, "the stream was aborted"));
        }
        lines.put(port.alias(), stream);
        SimulatedPrompt prompt =
                new SimulatedPrompt(domain.ref().name(), text -> stream.sink.accept(text.getBytes(UTF_8)));
        stream.receiver = data -> prompt.type(new String(data, UTF_8));
        prompt.greet();
        return Done.DONE;
    }

    private static SimulatedScreen screen(SimulatedDomain domain) {
        Consoles consoles = consoles(domain);
        if (consoles.screen == null) {
            consoles.screen = new SimulatedScreen(domain.ref().name());
        }
        return consoles.screen;
    }

    private static Consoles consoles(SimulatedDomain domain) {
        Consoles consoles = domain.part(Consoles.class, Consoles::new);
        if (consoles.runId != domain.run().id()) {
            consoles.runId = domain.run().id();
            consoles.screen = null;
            consoles.lines.values().forEach(line -> line.ended.complete(Done.DONE));
        }
        return consoles;
    }
}
