"""One LibreOffice session in which the worker is killed and hung. Run by LibreOffice's Python."""

import json
import os
import signal
import subprocess
import threading
import time
from pathlib import Path

import uno


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(300):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except Exception:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def workers(pid):
    """The workers among the descendants of a process that this script started."""
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in listing.read_text().split():
            if b"canact.hosts.libreoffice.worker" in Path(f"/proc/{child}/cmdline").read_bytes():
                yield int(child)
            yield from workers(child)


def observe(context, office):
    desktop = context.ServiceManager.createInstanceWithContext(
        "com.sun.star.frame.Desktop", context
    )
    first, second = (
        desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ()) for _ in range(2)
    )
    cell, face, reason = (first.Sheets[0].getCellByPosition(0, row) for row in range(3))
    first.enableAutomaticCalculation(False)
    face.Value = 1000
    cell.Formula = "=CAPITAL_VOL(1000;2;900;A2)"
    second.Sheets[0].getCellByPosition(0, 0).Formula = "=CAPITAL_B(2)"

    def recalculated():
        first.calculateAll()
        return cell.String

    seen = {"at first": recalculated(), "workers": len(list(workers(office.pid)))}
    os.kill(next(workers(office.pid)), signal.SIGKILL)
    time.sleep(0.2)
    seen["killed while idle"] = recalculated()

    os.kill(hung := next(workers(office.pid)), signal.SIGSTOP)
    seen["hung"] = recalculated()
    seen["hung worker is gone"] = not Path(f"/proc/{hung}").exists()
    seen["after the hang"] = recalculated()

    os.kill(doomed := next(workers(office.pid)), signal.SIGSTOP)
    threading.Timer(0.5, os.kill, (doomed, signal.SIGKILL)).start()
    seen["killed in a call"] = recalculated()
    seen["after the death"] = recalculated()

    reason.Formula = "=INDEX(CANACT_ERRORS();2;3)"
    first.calculateAll()
    seen["reason"] = reason.String
    reason.Formula = ""

    cell.Formula = "=CAPITAL_VOL(1000;2;A2;1000)"
    face.Value = 0
    seen["zero"] = recalculated()
    face.Formula = ""
    seen["then emptied"] = recalculated()

    descriptions = context.ServiceManager.createInstance("com.sun.star.sheet.FunctionDescriptions")
    described = {p.Name: p.Value for p in descriptions.getByName("CAPITAL_VOL")}
    seen["help"] = [described["Description"], *(a.Name for a in described["Arguments"])]
    return seen


if __name__ == "__main__":
    pipe = f"canact{os.getpid()}"
    command = ["soffice", "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    office = subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)
    try:
        print(json.dumps(observe(connect(pipe), office)))
    finally:
        os.killpg(office.pid, signal.SIGKILL)
        office.wait()
