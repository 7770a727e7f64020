/** The built-in test driver, which answers libvirt's calls in memory. */
package org.virtloom.connection.simulator;
