/** A template's properties, whose shape depends on the resource's type. */
export type Properties = ReturnType<typeof JSON.parse>;

/** A resource of a template, with every reference in it resolved to text. */
export interface Resource {
  id: string;
  type: string;
  /** What a `Ref` to it gives. */
  name: string;
  properties: Properties;
}

export interface Permission {
  action: string;
  resource: string;
}

export function ofType(resources: Resource[], type: string) {
  return resources.filter((resource) => resource.type === `AWS::${type}`);
}

export function policiesOf(resources: Resource[]) {
  return [...ofType(resources, "IAM::Policy"), ...ofType(resources, "IAM::ManagedPolicy")];
}

export function roleName(arn: string) {
  return arn.split("/").at(-1) as string;
}

/** The CDK moves what does not fit in a role's inline policy to a managed one. */
function statementsOf(resources: Resource[], role: string): Properties[] {
  return policiesOf(resources)
    .filter(({ properties }) => properties.Roles?.includes(role))
    .flatMap(({ properties }) => properties.PolicyDocument.Statement);
}

/** IAM's decision, for the policies that the stacks write. A statement with a condition counts as allowing nothing. */
export function allows(resources: Resource[], role: string, { action, resource }: Permission) {
  const matching = statementsOf(resources, role).filter(
    (statement) => matchesAny(statement.Action, action) && matchesAny(statement.Resource, resource),
  );
  return matching.some(({ Condition }) => !Condition) && matching.every(({ Effect }) => Effect === "Allow");
}

/** Whether the policy of the app's one key lets this principal do this. */
export function keyAllows(resources: Resource[], principal: Record<string, string>, action: string) {
  const [[kind, name]] = Object.entries(principal);
  return ofType(resources, "KMS::Key")[0].properties.KeyPolicy.Statement.some(
    ({ Effect, Principal, Action }: Properties) =>
      Effect === "Allow" && [Principal[kind]].flat().includes(name) && matchesAny(Action, action),
  );
}

function matchesAny(patterns: string | string[], text: string) {
  return [patterns].flat().some((pattern) => {
    const source = pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*");
    return new RegExp(`^${source}$`, "s").test(text);
  });
}
