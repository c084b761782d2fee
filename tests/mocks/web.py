"""Requests, replies and routing for the mock providers."""

import re
from dataclasses import dataclass, field


class Refused(Exception):
    def __init__(self, status, message):
        super().__init__(message)
        self.status = status


def need(condition, message, status=400):
    if not condition:
        raise Refused(status, message)


@dataclass
class Reply:
    body: object = None
    status: int = 200
    headers: dict = field(default_factory=dict)


def route(method, pattern):
    def mark(function):
        function.route = (method, re.compile(pattern))
        return function

    return mark


class Service:
    """A provider. Its jobs are solved as they arrive, and shown as done at the second look."""

    def __init__(self, mock):
        self.mock, self.jobs = mock, {}

    def authorise(self, request):
        need(request.headers.get("authorization") == f"Bearer {self.mock.token}", "bad token", 401)

    def add(self, key, **job):
        self.jobs[key] = {"looks": 0, "cancelled": False, **job}
        return key

    def job(self, key):
        need(key in self.jobs, "no such job", 404)
        return self.jobs[key]

    def stage(self, key, waiting, done, failed, cancelled):
        job = self.job(key)
        job["looks"] += 1
        if job["cancelled"]:
            return cancelled
        if self.mock.holds or job["looks"] < 2:
            return waiting
        return failed if self.mock.fails else done

    def answer(self, request):
        for function in vars(type(self)).values():
            method, pattern = getattr(function, "route", (None, None))
            if method == request.method and (found := pattern.fullmatch(request.path)):
                return function(self, request, *found.groups())
        return NotImplemented
