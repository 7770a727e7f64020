/** Fetches files from web servers. Only an operation that the user has started uses it. */
package org.virtloom.connection.web;
