package org.virtloom.connection.operation.migrate;

import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.calls.GetHostName;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Reads the UUID and host name that identify a host. {@code label} is the user's name for it. */
record HostIdentity(String label, Driver driver) {
    /** {@code capabilities} is complete by the time that {@code name} is. */
    record Reading(CompletableFuture<XmlElement> capabilities, CompletableFuture<MoveMarks.HostName> name) {}

    Reading read() {
        CompletableFuture<XmlElement> capabilities = Futures.orElse(
                        driver.call(new GetCapabilities()), refusal -> true, "<none/>")
                .thenApply(XmlParser::parseTrusted);
        return new Reading(
                capabilities,
                capabilities.thenCombine(
                        Futures.orElse(driver.call(new GetHostName()), refusal -> true, ""),
                        (xml, hostname) -> new MoveMarks.HostName(
                                xml.childText("host", "uuid").orElse(""), hostname, label)));
    }
}
