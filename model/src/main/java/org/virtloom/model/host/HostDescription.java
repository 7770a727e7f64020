package org.virtloom.model.host;

/** What a host is. {@code hypervisor} is its name and version. */
public record HostDescription(String hypervisor, HostHardware hardware, SystemInformation system) {}
