package org.virtloom.connection.api.guest;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainInterfaceAddresses;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.domain.Domain;

/** A running domain's IP addresses. */
public record Addresses(Driver driver) {
    /** Who knows of an address, most reliable first. */
    public enum Source {
        AGENT(1),
        LEASE(0),
        ARP(2);

        private final int code;

        Source(int code) {
            this.code = code;
        }
    }

    /** One address of the interface with a MAC address. */
    public record Known(String mac, String address, Source source) {}

    /** Each address once. A source that cannot answer is passed over. */
    public CompletableFuture<List<Known>> of(Domain domain, boolean askAgent) {
        return Futures.all(Stream.of(Source.values())
                        .filter(source -> askAgent || source != Source.AGENT)
                        .map(source -> from(domain, source))
                        .toList())
                .thenApply(answers -> {
                    Map<String, Known> distinct = new LinkedHashMap<>();
                    answers.stream()
                            .flatMap(List::stream)
                            .forEach(known -> distinct.putIfAbsent(known.mac() + known.address(), known));
                    return List.copyOf(distinct.values());
                });
    }

    private CompletableFuture<List<Known>> from(Domain domain, Source source) {
        return Futures.orElse(
                        driver.call(new DomainInterfaceAddresses(Refs.to(domain), source.code)),
                        refusal -> true,
                        List.of())
                .thenApply(nics -> nics.stream()
                        .flatMap(nic -> nic.addresses().stream()
                                .map(ip -> new Known(
                                        requireNonNullElse(nic.mac(), "").toLowerCase(Locale.ROOT),
                                        ip.address(),
                                        source)))
                        .toList());
    }
}
