"""Requests, replies and routing for the mock providers."""

import re
from dataclasses import dataclass, field


class Refused(Exception):
    """Ends a request with an error status."""

    def __init__(self, status, message):
        super().__init__(message)
        self.status = status


def require(condition, message, status=400):
    """Refuses the request unless the condition holds."""
    if not condition:
        raise Refused(status, message)


@dataclass
class Reply:
    """A body that is not bytes is sent as JSON."""

    body: object = None
    status: int = 200
    headers: dict = field(default_factory=dict)


def route(method, pattern):
    """Makes a method of a Service answer a path. The pattern's groups are its arguments."""

    def mark(function):
        function.route = (method, re.compile(pattern))
        return function

    return mark


class Service:
    """A provider. Its jobs are solved as they arrive, and shown as done at the second poll."""

    def __init__(self, mock):
        self.mock = mock
        self.jobs = {}

    def authorise(self, request):
        require(
            request.headers.get("authorization") == f"Bearer {self.mock.token}", "bad token", 401
        )

    def add(self, key, **job):
        self.jobs[key] = {"polls": 0, "cancelled": False, **job}
        return key

    def job(self, key):
        require(key in self.jobs, "no such job", 404)
        return self.jobs[key]

    def poll(self, key, waiting, done, failed, cancelled):
        """Counts a poll, and returns whichever of the provider's four words applies."""
        job = self.job(key)
        job["polls"] += 1
        if job["cancelled"]:
            return cancelled
        if self.mock.holds or job["polls"] < 2:
            return waiting
        return failed if self.mock.fails else done

    def answer(self, request):
        """The reply of the route that matches, or NotImplemented."""
        for function in vars(type(self)).values():
            method, pattern = getattr(function, "route", (None, None))
            if method == request.method and (found := pattern.fullmatch(request.path)):
                return function(self, request, *found.groups())
        return NotImplemented
