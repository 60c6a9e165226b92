"""moto, with what it lacks for running a deployed lake. The patches use private APIs, so its version is pinned.

Usage: moto_server.py PORT COMPUTE_URL. Functions and tasks run at COMPUTE_URL (compute.ts) instead of in Docker.
"""

import copy
import json
import logging
import sys
import threading
import urllib.request
from collections.abc import Callable, Iterable
from typing import Any

import moto.s3.responses as s3
import moto.stepfunctions.models as stepfunctions
from moto.cloudformation.models import ChangeSet, cloudformation_backends
from moto.cloudformation.parsing import clean_json
from moto.core import DEFAULT_ACCOUNT_ID
from moto.core.common_models import CloudFormationModel
from moto.core.config import default_user_config
from moto.events.models import Rule, events_backends
from moto.glue.models import FakePartition, FakeTable
from moto.glue.responses import GlueResponse
from moto.moto_server.werkzeug_app import DomainDispatcherApplication, create_backend_app
from moto.stepfunctions.parser.asl.component.common.error_name.failure_event import FailureEvent, FailureEventException
from moto.stepfunctions.parser.asl.component.common.error_name.states_error_name import StatesErrorName
from moto.stepfunctions.parser.asl.component.common.error_name.states_error_name_type import StatesErrorNameType
from moto.stepfunctions.parser.api import HistoryEventType
from moto.stepfunctions.parser.asl.component.state.exec.state_task import lambda_eval_utils
from moto.stepfunctions.parser.asl.component.state.exec.state_task.service.state_task_service_ecs import (
    StateTaskServiceEcs,
)
from moto.stepfunctions.parser.backend.execution import BaseExecutionWorkerCommunication
from moto.stepfunctions.parser.models import stepfunctions_parser_backends
from werkzeug.serving import run_simple
from werkzeug.wrappers import Request, Response

PORT, COMPUTE_URL = int(sys.argv[1]), sys.argv[2]
REGION = "us-east-1"
Json = dict[str, Any]

direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def compute(path: str, request: Json) -> Json:
    with direct.open(COMPUTE_URL + path, json.dumps(request).encode()) as response:
        return json.load(response)


def after(owner: type, method: str, follow: Callable[[Any, Any], None]) -> None:
    """Calls `follow(self, result)` whenever the method has run."""
    original = getattr(owner, method)

    def patched(self: Any, *args: Any, **kwargs: Any) -> Any:
        result = original(self, *args, **kwargs)
        follow(self, result)
        return result

    setattr(owner, method, patched)


def publish_outputs(change_set: ChangeSet, _: None) -> None:
    """A stack that is made from a change set, as the CDK's are, has no outputs or exports in moto."""
    stack = change_set.stack
    stack.template_dict = change_set.template_dict
    stack.output_map = stack._create_output_map()
    exports = cloudformation_backends[stack.account_id][stack.region_name].exports
    exports.update({export.name: export for export in stack.exports})


def share_exports(apply: Callable[[ChangeSet], None]) -> Callable[[ChangeSet], None]:
    def patched(change_set: ChangeSet) -> None:
        stack = change_set.stack
        stack.resource_map.cross_stack_resources = cloudformation_backends[stack.account_id][stack.region_name].exports
        apply(change_set)

    return patched


def deployed_resources() -> list[Json]:
    """Every resource of every stack, with its references resolved."""
    return [
        {
            "id": logical_id,
            "type": resource["Type"],
            "name": getattr(stack.resource_map[logical_id], "physical_resource_id", None),
            "properties": clean_json(resource.get("Properties", {}), stack.resource_map),
        }
        for stack in cloudformation_backends[DEFAULT_ACCOUNT_ID][REGION].stacks.values()
        if stack.name != "CDKToolkit"
        for logical_id, resource in stack.template_dict["Resources"].items()
    ]


def invoke_function(parameters: Json, region: str, state_credentials: Any) -> Json:
    answer = compute("/invoke", {"function": parameters["FunctionName"], "event": json.loads(parameters["Payload"])})
    failure = {"FunctionError": "Unhandled"} if answer["failed"] else {}
    return {"StatusCode": 200, "Payload": answer.get("payload"), **failure}


def run_task(self: StateTaskServiceEcs, env: Any, normalised_parameters: Json, **_: Any) -> None:
    env.stack.append(normalised_parameters)


def wait_for_task(self: StateTaskServiceEcs, env: Any, **_: Any) -> Callable[[], Json]:
    parameters = env.stack.pop()

    def stopped_task() -> Json:
        task = compute("/run-task", parameters)
        if all(container["ExitCode"] == 0 for container in task["Containers"]):
            return task
        name = StatesErrorName(typ=StatesErrorNameType.StatesTaskFailed)
        details = {"taskFailedEventDetails": {"error": name.error_name, "cause": json.dumps(task)}}
        raise FailureEventException(FailureEvent(env, name, HistoryEventType.TaskFailed, details))

    return stopped_task


def send_to_functions(rule: Rule, event: Json, transform_input: bool = True) -> None:
    if rule.scheduled_expression or not rule.event_pattern.matches_event(event):
        return
    for target in rule.targets:
        compute("/deliver", {"function": target["Arn"], "event": event})


def announce_status(communication: BaseExecutionWorkerCommunication, _: None) -> None:
    execution = communication.execution
    detail = {
        "executionArn": execution.exec_arn,
        "stateMachineArn": execution.state_machine_arn,
        "name": execution.name,
        "status": execution.status,
        "input": execution.execution_input,
        "error": execution.error,
        "cause": execution.cause,
    }
    event = {"source": "aws.states", "detail-type": "Step Functions Execution Status Change", "detail": detail}
    for rule in events_backends[DEFAULT_ACCOUNT_ID][REGION].event_buses["default"].rules.values():
        send_to_functions(rule, event)


class FunctionUrl(CloudFormationModel):
    """moto has no such resource, and a stack's output names its address."""

    # moto files each model under the service in its module's name.
    __module__ = "moto.awslambda"

    @staticmethod
    def cloudformation_name_type() -> str:
        return ""

    @staticmethod
    def cloudformation_type() -> str:
        return "AWS::Lambda::Url"

    @classmethod
    def has_cfn_attr(cls, attr: str) -> bool:
        return attr == "FunctionUrl"

    @classmethod
    def create_from_cloudformation_json(cls, *_: Any, **__: Any) -> "FunctionUrl":
        return cls()

    def get_cfn_attribute(self, _: str) -> str:
        return "https://api.invalid/"


def count_buckets(_: FakeTable | FakePartition, described: Json) -> None:
    """Glue always gives this number, and Trino needs it."""
    described.get("StorageDescriptor", {}).setdefault("NumberOfBuckets", 0)


filter_partitions = FakeTable.get_partitions
default_user_config["stepfunctions"] = {"execute_state_machine": True}
# CloudFormation would make the state machine in the backend that only pretends to run it.
stepfunctions.stepfunctions_backends = stepfunctions_parser_backends
# Starting an execution copies the state machine with all its earlier executions, whose locks cannot be copied.
stepfunctions.StateMachine.__deepcopy__ = lambda self, _: copy.copy(self)
lambda_eval_utils._invoke_lambda_function = invoke_function
StateTaskServiceEcs._normalise_parameters = lambda *_, **__: None
StateTaskServiceEcs._eval_service_task = run_task
StateTaskServiceEcs._build_sync_resolver = wait_for_task
Rule.send_to_targets = send_to_functions
ChangeSet.apply = share_exports(ChangeSet.apply)
after(ChangeSet, "apply", publish_outputs)
after(BaseExecutionWorkerCommunication, "terminated", announce_status)
after(FakeTable, "as_dict", count_buckets)
after(FakePartition, "as_dict", count_buckets)
after(GlueResponse, "batch_get_partition", lambda _, answer: answer.result.setdefault("UnprocessedKeys", []))
# Trino asks for the statistics of a table that it has just made.
GlueResponse.get_column_statistics_for_table = lambda _: json.dumps({"ColumnStatisticsList": [], "Errors": []})
# moto keeps this setting, and leaves it out of its answer.
s3.S3_GET_BUCKET_NOTIFICATION_CONFIG = s3.S3_GET_BUCKET_NOTIFICATION_CONFIG.replace(
    "</NotificationConfiguration>",
    "{% if config.event_bridge is not none %}<EventBridgeConfiguration/>{% endif %}</NotificationConfiguration>",
)
# Trino asks for all partitions with an empty filter, which Glue takes.
FakeTable.get_partitions = lambda self, expression: filter_partitions(self, expression or None)

services = DomainDispatcherApplication(create_backend_app)
# moto checks a write's condition and then writes, with no lock between the two.
one_at_a_time = threading.Lock()


def application(environ: Json, start_response: Callable[..., Any]) -> Iterable[bytes]:
    with one_at_a_time:
        if Request(environ).path == "/_resources":
            return Response(json.dumps(deployed_resources(), default=str))(environ, start_response)
        return list(services(environ, start_response))


logging.getLogger("werkzeug").setLevel(logging.ERROR)
run_simple("127.0.0.1", PORT, application, threaded=True)
