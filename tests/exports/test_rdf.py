from importlib.resources import files

import pyshacl
import pytest
import rdflib
from rdflib import PROV, RDF, SKOS
from support.samples import EX, HOSTILE

GS = rdflib.Namespace("urn:graphsvc:vocab#")


def ontology(name):
    return rdflib.Graph().parse(data=(files("graphsvc_ontologies") / name).read_text())


@pytest.mark.parametrize("ending", ["ttl", "nt", "jsonld", "rdf"])
def test_results_hang_on_the_original_uris(hostile, tmp_path, ending):
    hostile.export(tmp_path / f"out.{ending}")
    graph, concept = rdflib.Graph().parse(tmp_path / f"out.{ending}"), rdflib.URIRef(EX + "c4")
    assert len(graph) == len(hostile.to_rdflib())
    assert str(graph.value(concept, SKOS.prefLabel)) == (
        HOSTILE[4].replace("\x07", "") if ending == "rdf" else HOSTILE[4]
    )
    assert graph.value(concept, GS.x).toPython() == hostile.graph.positions[4, 0]
    cluster = graph.value(None, SKOS.member, concept)
    run = graph.value(cluster, PROV.wasGeneratedBy)
    assert (cluster, RDF.type, SKOS.Collection) in graph and (run, RDF.type, PROV.Activity) in graph
    settings = {
        str(graph.value(each, GS.name)): str(graph.value(each, GS.value))
        for each in graph.objects(run, GS.parameter)
    }
    assert settings["linkage"] == "average"


def test_shapes_accept_the_export_and_refuse_a_damaged_one(hostile):
    graph = hostile.to_rdflib()
    conforms, _, report = pyshacl.validate(graph, shacl_graph=ontology("shapes.ttl"))
    assert conforms, report
    graph.remove((None, GS.y, None))
    assert not pyshacl.validate(graph, shacl_graph=ontology("shapes.ttl"))[0]


def test_the_vocabulary_defines_every_term_used(hostile):
    used = {term for triple in hostile.to_rdflib() for term in triple if term.startswith(GS)}
    assert used <= set(ontology("graphsvc.ttl").subjects())
