//! The part that a named value plays in a problem: `h`, `couplings`, `edges`, `num_variables`.

use super::columns::plain_name;
use crate::formats::comments::Topic;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A coefficient for each variable.
    Linear,
    /// A coefficient for each pair of variables.
    Quadratic,
    /// A QUBO, or terms of any degree.
    Terms,
    Edges,
    /// The names of the variables or vertices.
    Labels,
    /// How many of them there are.
    Size,
    /// The offset, the scale, the sense or the vartype.
    Fact(Topic),
    /// Something that is known not to be part of the problem, such as a title or a solver's setting.
    Harmless,
}

const TERMS: &str = "q qubo matrix qmatrix qubomatrix qdict qubodict terms coefficients entries data poly \
    polynomial pubo hubo hamiltonian ham op operator costoperator costhamiltonian";
const EDGES: &str = "edges edge edgelist elist weightededges links arcs graph g adjacency adjacencylist adj neighbours neighbors";
const LABELS: &str = "labels names variables vars variablenames variablelabels variableids nodes vertices \
    nodelist index columns cities";
const SIZES: &str = "n size dimension dim numvariables nvariables numvars nvars numnodes nnodes numvertices \
    numspins nspins numqubits nqubits numbits numcities numberofspins numberofqubits";
const HARMLESS: &str = "name title id description comment comments note notes author date created source \
    version format metadata meta info label seed numreads reads numsweeps sweeps shots chainstrength \
    annealingtime timelimit timeout betarange result results solution solutions optimum optimal optimalvalue \
    bestknown groundstate groundenergy groundstateenergy directed multigraph dtype copy";

impl Role {
    pub fn named(name: &str) -> Option<Self> {
        if let Some(topic) = Topic::named(name) {
            return Some(Self::Fact(topic));
        }
        let name = plain_name(name);
        let is_among = |names: &str| names.split_whitespace().any(|known| known == name);
        let starts_with = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
        if is_among(EDGES) {
            Some(Self::Edges)
        } else if name == "h" || starts_with(&["lin", "field", "localfield", "bias"]) {
            Some(Self::Linear)
        } else if name == "j" || starts_with(&["quad", "coup", "interaction"]) {
            Some(Self::Quadratic)
        } else if is_among(TERMS) {
            Some(Self::Terms)
        } else if is_among(LABELS) {
            Some(Self::Labels)
        } else if is_among(SIZES) {
            Some(Self::Size)
        } else if is_among(HARMLESS) {
            Some(Self::Harmless)
        } else {
            None
        }
    }

    /// Whether tables with these names are an Ising model's: `h` or `J`, and no `Q` beside them.
    pub fn suggest_spins(names: &[&str]) -> bool {
        let has = |letter: &str| names.iter().any(|name| name.eq_ignore_ascii_case(letter));
        (has("h") || has("j")) && !has("q")
    }
}
