"""Why an element has its role, or is not solved."""

from analysis.model.notes import Text

CHOSEN = Text("Set in the job file.", "Impostato nel file di lavoro.")

NOT_BUILDING = Text("Furniture, services or another fitting.", "Arredo, impianto o altro accessorio.")
LIGHT_FITTING = Text(
    "A door, window or railing: its weight is left out.", "Porta, finestra o ringhiera: il suo peso è trascurato."
)
NO_BODY = Text("It has no solid of its own.", "Non ha un solido proprio.")
SITE = Text("Its name says terrain, furniture or formwork.", "Il nome indica terreno, arredo o cassero.")
DUPLICATE = Text("It lies within another element of its kind.", "È contenuto in un altro elemento dello stesso tipo.")
OFF_STRUCTURE = Text("It is nowhere near the structure.", "È lontano dalla struttura.")
PAVING = Text("Paving on the ground.", "Pavimentazione sul terreno.")
UNKNOWN_OBJECT = Text(
    "An object with no structural class, material or shape.", "Oggetto senza classe, materiale o forma strutturale."
)

FITTING = Text("A door, window, railing or curtain wall.", "Porta, finestra, parapetto o facciata continua.")
FINISH = Text("A finish or a covering.", "Finitura o rivestimento.")
STAIR = Text("A stair or ramp: its weight is carried.", "Scala o rampa: se ne considera il peso.")
WEAK_MATERIAL = Text("Its material is not structural.", "Il materiale non è strutturale.")
PARTITION = Text("A partition: thin, or named as one.", "Tramezzo: sottile, o così denominato.")
FLAGGED = Text("The model marks it as not load-bearing.", "Il modello lo indica come non portante.")
INFILL = Text("Infill in a frame of columns.", "Tamponamento in un telaio di pilastri.")
CARRIES_NOTHING = Text("Masonry on a floor that carries nothing.", "Muratura su solaio che non porta nulla.")
SCREED = Text("A layer that lies on a structural floor.", "Strato posato su un solaio strutturale.")
SOFFIT = Text(
    "A plank or lining under a floor, which is taken to span without it.",
    "Lastra o rivestimento sotto un solaio, che si assume portante da solo.",
)
ON_JOISTS = Text("A deck that lies on beams.", "Manto o tavolato posato su travi.")
THRESHOLD = Text("It lies in the ground and carries nothing.", "Giace nel terreno e non porta nulla.")
SMALL_PART = Text("Too small or thin to be a member.", "Troppo piccolo o sottile per essere una membratura.")
UNCLASSED = Text("It has no structural class or material.", "Non ha classe né materiale strutturale.")

WALL = Text("A wall that can bear.", "Parete in grado di portare.")
FLOOR = Text("A slab that spans or lies on the ground.", "Soletta portante o appoggiata al terreno.")
COLUMN = Text("An upright bar.", "Asta verticale.")
BEAM = Text("A level or sloping bar.", "Asta orizzontale o inclinata.")
STRUCTURAL_CLASS = Text("Its class is structural.", "La classe è strutturale.")
NEEDED = Text("What is above has nothing else to stand on.", "Ciò che sta sopra non ha altro appoggio.")

NO_FIT = Text("No plates or bars fit its shape.", "Nessuna piastra o asta ne approssima la forma.")
NO_PATH = Text("It has no path to the ground.", "Non ha un percorso dei carichi fino al terreno.")
ACROSS_GAP = Text(
    "It was joined across a gap in the model to carry load.", "È stato collegato oltre un vuoto del modello."
)
RIBBED_UNIT = Text(
    "A ribbed floor unit, analysed as a plate of the same stiffness.",
    "Tegolo nervato, analizzato come piastra di pari rigidezza.",
)
MECHANISM = Text("It moves freely or nearly so.", "È labile o quasi.")
FIXED_FOUNDATION = Text(
    "A foundation on a fixed support has no soil reaction to design for.",
    "Una fondazione con vincolo fisso non ha una reazione del terreno da verificare.",
)
HINGES_UNSTABLE = Text(
    "With the hinges of the job file it is a mechanism.", "Con le cerniere del file di lavoro è labile."
)


def poor_fit(error: float) -> Text:
    return Text(
        f"Plates and bars miss its shape by {error:.0%}.",
        f"Piastre e aste si scostano dalla sua forma del {error:.0%}.",
    )
